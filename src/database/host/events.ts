import type { Change, ServiceEvent } from '../protocol/calls.js';

/** Sends the page the events that it has asked for. */
export class Events {
  wantsChanges = false;
  wantsTrace = false;

  constructor(readonly emit: (event: ServiceEvent) => void) {}

  changed(changes: readonly Change[]): void {
    if (this.wantsChanges && changes.length > 0) this.emit({ type: 'change', changes });
  }

  trace(message: string): void {
    if (this.wantsTrace) this.emit({ type: 'trace', message });
  }
}
