/** What validation has found, in a tab or in a query's documents, and the way to each node. */
import type { ValidationProblem } from '../../errors/xylite-error.js';
import { stringLiteral } from '../editor/syntax/prolog.js';
import { Exploration, type Outcome } from '../model/exploration.js';
import { Latest } from '../model/latest.js';
import { Model } from '../model/model.js';
import type { Failure } from '../model/failure.js';
import type { Tab } from './editor-tabs.js';
import { filesOf } from './project.js';
import type { Workbench } from './workbench.js';

const PROBLEMS_AS_JSON = `serialize(
  array { validate:problems($document, $schema) ! map:remove(., 'node') },
  map { 'method': 'json' }
)`;

export interface Findings {
  /** Absent while the first answer is due, and if there is a failure. */
  readonly problems?: readonly ValidationProblem[];
  readonly failure?: Failure;
  /** The tab that was validated, if it was not a query that raised them. */
  readonly tab?: Tab;
}

export class Validation extends Model {
  readonly #workbench: Workbench;
  readonly #answer = new Latest<Findings>(() => this.changed());
  #validated?: Tab;
  #raised?: { problems: readonly ValidationProblem[]; tab: Tab };
  #noted?: Outcome;

  constructor(workbench: Workbench) {
    super();
    this.#workbench = workbench;
    workbench.exploration.subscribe(() => this.#noteOutcome());
    // Once a tab has been validated, the list follows every change to it and to its schema.
    workbench.tabs.subscribe(() => {
      if (this.#validated?.language !== 'xml') this.#validated = undefined;
      if (this.#validated === workbench.tabs.active) this.#ask();
    });
  }

  /** Those that belong to the tab in the editor. */
  get findings(): Findings | undefined {
    const { active } = this.#workbench.tabs;
    if (this.#validated !== active) {
      return this.#raised?.tab === active ? { problems: this.#raised.problems } : undefined;
    }
    return this.#answer.value?.tab === active ? this.#answer.value : { tab: active };
  }

  validate(tab: Tab): void {
    this.#validated = tab;
    this.#ask();
    this.changed();
  }

  dismiss(): void {
    this.#validated = this.#raised = undefined;
    this.changed();
  }

  /** Makes a stored node the result, and so has the views show it. */
  async showStored({ uri = '', path = '' }: ValidationProblem): Promise<void> {
    const workbench = this.#workbench;
    const database = workbench.databases.find(({ name }) => decodeURI(uri).startsWith(`/${name}/`));
    if (database && database.name !== workbench.database)
      await workbench.openDatabase(database.name);
    const text = `doc(${stringLiteral(uri)})${path === '/' ? '' : path.replaceAll('&', '&amp;')}`;
    await workbench.run({ text, language: 'xquery', automatic: true, tab: workbench.tabs.active });
  }

  #noteOutcome(): void {
    const { outcome } = this.#workbench.exploration;
    if (outcome === this.#noted) return;
    this.#noted = outcome;
    const problems = outcome?.failure?.problems;
    // The list stays while the user goes from one of its nodes to the next.
    if (!problems && (!outcome || outcome.run.automatic)) return;
    // A run takes the output back from a document's list.
    this.#validated = undefined;
    this.#raised = problems && { problems, tab: this.#workbench.tabs.active };
    this.changed();
  }

  /** In views of its own, so that the result on the screen stays. */
  #ask(): void {
    const tab = this.#validated!;
    const { store, tabs, exploration: shown } = this.#workbench;
    this.#answer.ask(async () => {
      const exploration = new Exploration(store);
      exploration.extensions = shown.extensions;
      try {
        const { failure } = (await exploration.run({
          text: PROBLEMS_AS_JSON,
          language: 'xquery',
          variables: { document: tab.name, schema: tab.target ?? null },
          files: filesOf(tabs, tab),
          automatic: true,
          isGenerated: true,
        }))!;
        if (failure) return { tab, failure };
        const { blob } = await exploration.ask('download', { forClipboard: true });
        return { tab, problems: JSON.parse(await blob.text()) };
      } finally {
        exploration.close();
      }
    });
  }
}
