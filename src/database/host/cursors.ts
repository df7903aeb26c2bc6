import { XyliteError } from '../../errors/xylite-error.js';
import { itemAt, lengthOf, sequenceOf, type Item, type Sequence } from '../../xdm/sequence.js';
import { pendingUpdates } from '../../xquery/update/pending-updates.js';
import type { Host } from './host.js';
import { withTimeout, type Runner } from '../scheduling/job.js';
import type { Batch, Control, Items, QueryRequest } from '../protocol/calls.js';
import { Workspace } from '../workspace/workspace.js';
import type { CompiledQuery } from '../../xquery/query.js';
import { declaredLocks } from './query-locks.js';
import { QueryRun, type StartedQuery } from './query-run.js';
import { toItems } from './wire-values.js';

/** After this many milliseconds a batch goes out with the items that it has. */
const BATCH_TIME = 50;

type Part = Items & { readonly done: boolean };

interface Cursor {
  read(count: number, control: Control, run: Runner): Promise<Part>;
  close(): void;
}

/** The open results of `iterate`. */
export class Cursors {
  readonly #host: Host;
  readonly #open = new Map<number, Cursor>();
  #opened = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  open(request: QueryRequest & { count: number }, control: Control): Promise<Batch> {
    const host = this.#host;
    const query = new QueryRun(host, request, { acts: control.acts });
    const limited = withTimeout(control, request.timeout);
    return host.exclusively(request, async (run) => {
      const plan = (workspace: Workspace): { result: boolean } => ({
        result: request.transaction !== undefined || mustRunWhole(query.compile(workspace)),
      });
      // An update must be stored before its result is seen, and a transaction goes on to change.
      const isEager = await run({ control: limited, plan });
      if (!isEager) control.readsOnly?.();
      const cursor = isEager
        ? finished(await run(query.asJob(limited, toItems)))
        : new LazyCursor(host, query, request.timeout);
      this.#open.set(++this.#opened, cursor);
      return this.#read(this.#opened, request.count, control, run);
    });
  }

  read(id: number, count: number, control: Control): Promise<Batch> {
    return this.#host.exclusively({}, (run) => this.#read(id, count, control, run));
  }

  close(id: number): void {
    this.#open.get(id)?.close();
    this.#open.delete(id);
  }

  async #read(id: number, count: number, control: Control, run: Runner): Promise<Batch> {
    const cursor = this.#open.get(id);
    if (!cursor) throw new XyliteError('xylite:closed', 'The iterator has ended.');
    try {
      const part = await cursor.read(count, control, run);
      if (part.done) this.close(id);
      return { ...part, cursor: id };
    } catch (error) {
      this.close(id);
      throw error;
    } finally {
      // It may have been closed while it was suspended, and have taken its databases again since.
      if (!this.#open.has(id)) cursor.close();
    }
  }
}

function mustRunWhole(query: CompiledQuery): boolean {
  return query.writes || declaredLocks(query).length > 0;
}

function finished({ values, hasNodes }: Items): Cursor {
  let position = 0;
  return {
    read(count) {
      position += count;
      const done = position >= values.length;
      return Promise.resolve({ values: values.slice(position - count, position), hasNodes, done });
    },
    close: () => undefined,
  };
}

/** Evaluates only as far as it is read. Its workspace keeps the databases as it first saw them. */
class LazyCursor implements Cursor {
  readonly #query: QueryRun;
  readonly #workspace: Workspace;
  /** Only the time spent on the query counts, not the time that its reader takes. */
  #timeLeft: number | undefined;
  #delivered = 0;
  #running: { started: StartedQuery; items: Iterator<Item> } | undefined;
  #failure: XyliteError | undefined;

  constructor(host: Host, query: QueryRun, timeout: number | undefined) {
    this.#query = query;
    this.#workspace = new Workspace(host.cache);
    this.#timeLeft = timeout;
  }

  async read(count: number, control: Control, run: Runner): Promise<Part> {
    if (this.#failure) throw this.#failure;
    const start = performance.now();
    const part = await run({
      control: withTimeout(control, this.#timeLeft),
      workspace: this.#workspace,
      plan: () => ({ result: this.#next(count) }),
    });
    this.#delivered += part.values.length;
    if (this.#timeLeft !== undefined) this.#timeLeft -= Math.ceil(performance.now() - start);
    const environment = this.#running?.started.environment;
    if (part.done && environment?.hasWrites) {
      await run({
        control,
        plan: (to) => ({ result: undefined, apply: environment.planWrites(to) }),
      });
    }
    return part;
  }

  close(): void {
    this.#workspace.release();
  }

  #next(count: number): Part {
    const end = performance.now() + BATCH_TIME;
    const batch: Item[] = [];
    let done = false;
    try {
      const { started, items } = (this.#running ??= this.#start());
      while (!done && batch.length < count && (batch.length === 0 || performance.now() < end)) {
        const step = items.next();
        if (step.done) done = true;
        else batch.push(step.value);
      }
      if (done) refuseLateUpdates(started);
    } catch (error) {
      // The items before an error are delivered first. Anything else restarts the query.
      this.#running = undefined;
      if (!(error instanceof XyliteError) || batch.length === 0) throw error;
      this.#failure = error;
    }
    return { ...toItems(sequenceOf(batch)), done };
  }

  #start(): { started: StartedQuery; items: Iterator<Item> } {
    const started = this.#query.start(this.#workspace);
    const parts = started.query.stream(started.dynamic, started.input);
    return { started, items: itemsAfter(parts, this.#delivered) };
  }
}

/** Under MIXUPDATES, a function that is looked up by its name may update unannounced. */
function refuseLateUpdates({ dynamic }: StartedQuery): void {
  const pending = dynamic.peek(pendingUpdates)?.finish();
  if (!pending || (pending.edits.size === 0 && pending.operations.length === 0)) return;
  throw new XyliteError(
    'xylite:updating',
    'The query turned out to update while it ran, and nothing was stored. Run it with query().',
  );
}

function* itemsAfter(parts: Iterator<Sequence>, skipped: number): Generator<Item> {
  let toSkip = skipped;
  for (let part = parts.next(); !part.done; part = parts.next()) {
    const length = lengthOf(part.value);
    for (let index = toSkip; index < length; index++) yield itemAt(part.value, index);
    toSkip = Math.max(toSkip - length, 0);
  }
}
