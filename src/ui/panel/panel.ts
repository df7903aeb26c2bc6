import { css, LitElement } from 'lit';
import { property } from 'lit/decorators.js';
import { Watch } from '../model/model.js';
import type { Workbench } from '../state/workbench.js';

/** A part of the playground. It renders the workbench, and holds no state that others need. */
export abstract class Panel extends LitElement {
  @property({ attribute: false }) workbench!: Workbench;

  constructor() {
    super();
    new Watch(this, () => [this.workbench, this.workbench.exploration, this.workbench.tabs]);
  }

  /** A handler that runs an action on the workbench, and shows why if it fails. */
  protected doing<Rest extends unknown[]>(
    action: (workbench: Workbench, ...rest: Rest) => unknown,
    ...rest: Rest
  ): () => Promise<void> {
    return () => this.workbench.attempt(async () => action(this.workbench, ...rest));
  }
}

export const card = css`
  :host {
    overflow: clip;
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    background: var(--_surface);
  }
  .top {
    border-bottom: 1px solid var(--_border);
  }
  xylite-view,
  xylite-query {
    flex: 1 1 0;
    height: auto;
    min-height: 0;
    max-height: none;
    border: none;
    border-radius: 0;
  }
`;
