import { css, html, type TemplateResult } from 'lit';
import { define } from '../controls/define.js';
import { labelledDropDown } from '../controls/drop-down.js';
import { Latest } from '../model/latest.js';
import { Panel } from '../panel/panel.js';
import { storedAddresses, TARGETS, targetsFor } from '../state/targets.js';
import { base } from '../theme/base.js';

/** Chooses what the active tab works with: a stylesheet's input, a schema, or an SQLite file. */
class TargetChooser extends Panel {
  static override styles = [
    base,
    css`
      :host {
        display: flex;
        min-width: 0;
      }
      label > span {
        padding-left: 4px;
        color: var(--_muted);
      }
      select {
        max-width: 170px;
      }
      @container (width < 420px) {
        label > span {
          display: none;
        }
      }
    `,
  ];

  readonly #stored = new Latest<string[]>(() => this.requestUpdate());
  #listed?: string;

  protected override willUpdate(): void {
    const { workbench } = this;
    const state = `${workbench.revision} ${workbench.database}`;
    if (state !== this.#listed) this.#stored.ask(() => storedAddresses(workbench));
    this.#listed = state;
  }

  override render(): TemplateResult | undefined {
    const { workbench } = this;
    const { tabs } = workbench;
    const { language, target = '' } = tabs.active;
    const kind = TARGETS[language];
    if (!kind) return undefined;
    const addresses = new Set(['', ...targetsFor(workbench, this.#stored.value ?? []), target]);
    const choose = (address: string): void => {
      tabs.update({ target: address || undefined });
      workbench.runIfRealtime();
    };
    const options = [...addresses].map((address) => [address, address || kind.none] as const);
    return html`${labelledDropDown(kind.label, options, target, choose)}`;
  }
}

define('xylite-target-chooser', TargetChooser);
