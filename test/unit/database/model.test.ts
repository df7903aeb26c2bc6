import { expect, it } from 'vitest';
import { Seeded, seeds } from '../../support/seeded.js';
import { FaultyStorage, type Fault } from './faulty-storage.js';
import { Mirror } from './mirror.js';
import {
  DESCRIBE_STORE,
  describeModel,
  randomAction,
  type Action,
  type Model,
} from './store-model.js';
import { Tab } from './tab.js';

const STEPS = 40;
const FAULTS: Fault[] = ['quota', 'broken', 'answer-lost'];
const NODE_IDS = `db:list() ! db:node-id(db:open(.)/descendant-or-self::node())`;

/** Two tabs on one storage, and what they should show. */
class Trial {
  model: Model = { databases: {}, backups: {} };
  readonly storage = new FaultyStorage();
  readonly mirror = new Mirror(this.storage);
  readonly tabs: Tab[] = [];
  readonly history: string[] = [];

  constructor(readonly random: Seeded) {}

  async step(): Promise<void> {
    const { random, tabs } = this;
    if (random.chance(0.15)) tabs[random.below(2)] = await Tab.open(this.storage);
    const tab = random.pick(tabs);
    const next = structuredClone(this.model);
    const style = random.pick(['single', 'single', 'grouped', 'transaction', 'rolled back']);
    const actions = random.some(1, style === 'single' ? 1 : 4, () => randomAction(random, next));
    this.history.push(`${style}: ${actions.map(({ label }) => label).join('; ')}`);
    if (style === 'grouped') await Promise.all(actions.map((action) => action.perform(tab)));
    else if (style === 'rolled back') await this.#transact(tab, actions, next, 'rollback');
    else if (style === 'single') await this.#failAtEveryStep(tab, () => actions[0].perform(tab));
    else await this.#failAtEveryStep(tab, () => this.#transact(tab, actions, next, 'commit'));
    if (style !== 'rolled back') this.model = next;
    // A tab that is left alone falls behind, and has to catch up with several commits.
    if (random.chance(0.5)) await this.compare(random.pick(tabs));
    for (const name of Object.keys(this.model.databases)) {
      if (random.chance(0.5)) await this.mirror.catchUpAndCompare(name);
    }
  }

  async compare(tab: Tab, model = this.model, transaction?: number): Promise<void> {
    const actual = await tab.query(DESCRIBE_STORE, transaction);
    expect(actual === describeModel(model), this.history.join('\n')).toBe(true);
  }

  /** Fails the first storage step, then the second, and so on, until the work is stored. */
  async #failAtEveryStep(tab: Tab, work: () => Promise<unknown>): Promise<void> {
    for (let step = 0; ; step++) {
      this.storage.failAt(step, this.random.pick(FAULTS));
      const failure = await work().then(
        () => undefined,
        (error: Error) => error,
      );
      const { struck } = this.storage;
      this.storage.failAt(undefined);
      if (!failure || struck === 'after-storing') return;
      if (struck === 'no') throw failure;
      if (this.random.chance(0.5)) await this.compare(tab);
    }
  }

  async #transact(tab: Tab, actions: Action[], next: Model, end: 'commit' | 'rollback') {
    const transaction = await tab.service.call('begin', {});
    try {
      for (const action of actions) await action.perform(tab, transaction);
      if (end === 'rollback') {
        await this.compare(tab, next, transaction);
        await this.compare(tab);
      }
      await tab.service.call(end, { transaction });
    } finally {
      await tab.service.call('rollback', { transaction });
    }
  }
}

it.each(seeds(15))(
  'agrees with plain trees through failures and reopenings, seed %i',
  async (seed) => {
    const trial = new Trial(new Seeded(seed));
    const { storage, tabs } = trial;
    tabs.push(await Tab.open(storage), await Tab.open(storage));
    for (let step = 0; step < STEPS; step++) await trial.step();

    const reopened = await Tab.open(storage);
    const ids = await reopened.query(NODE_IDS);
    for (const tab of [reopened, ...tabs]) {
      await trial.compare(tab);
      expect(await tab.query(NODE_IDS)).toBe(ids);
    }
    const { stored, accounted } = await storage.bytes();
    expect(stored).toBe(accounted);
  },
);
