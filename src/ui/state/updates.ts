import type { EditTarget, NodeEdit, UpdateHistory, UpdateSummary } from '../../index.js';
import { formatCount, plural } from '../controls/format.js';
import type { Exploration, Outcome, Run } from '../model/exploration.js';
import { wasCancelled } from '../model/failure.js';
import { Model } from '../model/model.js';

/** What the updates of an exploration have changed, and the way back. */
export class Updates extends Model {
  /** The update that `undo` would take back. */
  undoable?: UpdateSummary;
  /** The last run that updated, with what it changed. */
  lastRun?: { readonly outcome: Outcome; readonly summary?: UpdateSummary; isUndone?: boolean };
  readonly #exploration: Exploration;
  #isRecording = false;
  #seen?: Outcome;

  constructor(exploration: Exploration) {
    super();
    this.#exploration = exploration;
    exploration.beforeUpdating = (run, signal) => this.#recordIfUpdating(run, signal);
    exploration.subscribe(() => void this.#follow());
  }

  /** The selected nodes, for `edit`. */
  async target(): Promise<EditTarget | undefined> {
    await this.#record();
    return this.#exploration.ask('editTarget', {});
  }

  /** Gives a sentence on what it changed. */
  async edit(target: EditTarget, edit: NodeEdit): Promise<string> {
    const history = await this.#exploration.ask('edit', { target, edit });
    this.#adopt(history);
    return describeUpdate(history.latest);
  }

  async undo(update: UpdateSummary): Promise<void> {
    try {
      await this.#exploration.ask('undo', { id: update.id });
      if (this.lastRun?.summary?.id === update.id) this.lastRun.isUndone = true;
    } finally {
      this.#adopt(await this.#exploration.ask('updates', {}));
    }
  }

  async #record(): Promise<void> {
    const { editing } = await import('../../extensions/editing.js');
    await this.#exploration.store.use(editing);
    this.#isRecording = true;
  }

  /** Whatever goes wrong here, the run goes ahead, and tells if it is wrong itself. */
  async #recordIfUpdating(run: Run, signal: AbortSignal): Promise<void> {
    const { text, language, files, variables, namespaces } = run;
    if (this.#isRecording || language !== 'xquery') return;
    const { updating } = await this.#exploration
      .ask('check', { text, language, files }, { variables, namespaces, signal })
      .catch((error: unknown) => ({ updating: !wasCancelled(error) }));
    if (updating) await this.#record().catch(() => undefined);
  }

  async #follow(): Promise<void> {
    const { outcome } = this.#exploration;
    if (outcome === this.#seen) return;
    this.#seen = outcome;
    if (!outcome?.report?.updating || !this.#isRecording) return;
    const history = await this.#exploration.ask('updates', {}).catch(() => undefined);
    if (!history) return;
    this.lastRun = { outcome, summary: history.latest };
    this.#adopt(history);
  }

  #adopt({ undoable }: UpdateHistory): void {
    this.undoable = undoable;
    this.changed();
  }
}

/** Such as "Changed 3 nodes: 2 inserted, 1 deleted." */
export function describeUpdate(update: UpdateSummary | undefined): string {
  const counts = Object.entries(update?.nodes ?? {}).filter(([, count]) => count > 0);
  const nodes = counts.reduce((total, [, count]) => total + count, 0);
  const parts = [
    nodes > 0 && plural(nodes, 'node'),
    update?.resources && plural(update.resources, 'resource'),
    update?.changesDatabases && 'a database as a whole',
  ].filter(Boolean);
  if (parts.length === 0) return 'Changed no stored node.';
  if (parts.length === 1 && counts.length === 1) {
    const [[verb]] = counts;
    return `${verb[0].toUpperCase()}${verb.slice(1)} ${parts[0]}.`;
  }
  const details = counts.map(([verb, count]) => `${formatCount(count)} ${verb}`).join(', ');
  return `Changed ${parts.join(' and ')}${details && ` (${details})`}.`;
}
