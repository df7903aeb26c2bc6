import type { Exploration, Outcome } from './exploration.js';
import { wasCancelled } from './failure.js';
import type { XyliteEventMap } from './element-types.js';

export function announce(element: HTMLElement, type: keyof XyliteEventMap, detail: unknown): void {
  element.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

/** Turns an exploration's results, errors and selections into events. Gives a way to stop. */
export function announceChanges(element: HTMLElement, exploration: Exploration): () => void {
  let announced: Outcome | undefined;
  let selection = JSON.stringify({ count: 0 });
  const text = async (): Promise<string> =>
    (await exploration.ask('download', { forClipboard: true })).blob.text();

  return exploration.subscribe(() => {
    const { outcome, status } = exploration;
    if (outcome && outcome !== announced) {
      announced = outcome;
      const { run, report, failure } = outcome;
      if (report) {
        const { milliseconds } = report;
        const count = report.status.items ?? 0;
        announce(element, 'xylite-result', { query: run.text, count, milliseconds, text });
      } else if (!wasCancelled(failure)) announce(element, 'xylite-error', failure);
    }
    const detail = { count: status.selected, node: status.firstSelected };
    if (JSON.stringify(detail) === selection) return;
    selection = JSON.stringify(detail);
    announce(element, 'xylite-select', detail);
  });
}
