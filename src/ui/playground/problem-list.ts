import { css, html, type TemplateResult } from 'lit';
import { X } from 'lucide';
import type { ValidationProblem } from '../../errors/xylite-error.js';
import { define } from '../controls/define.js';
import { emit } from '../controls/events.js';
import { plural } from '../controls/format.js';
import { notice } from '../controls/notice.js';
import { tool } from '../controls/tool.js';
import { Watch } from '../model/model.js';
import { Panel } from '../panel/panel.js';
import { tabNamed } from '../state/project.js';
import type { Findings } from '../state/validation.js';
import { base } from '../theme/base.js';

const MAX_SHOWN = 200;

/** What validation has found. It sends `locate` with a problem in the editor's text. */
class ProblemList extends Panel {
  static override styles = [
    base,
    css`
      :host {
        display: contents;
      }
      section {
        display: flex;
        flex: 0 1 auto;
        flex-direction: column;
        min-height: 0;
        max-height: 45%;
        border-bottom: 1px solid var(--_border);
      }
      section.alone {
        max-height: none;
        border: none;
      }
      [role='status'] {
        padding-left: 4px;
        font-weight: 600;
      }
      ul {
        padding: 0 4px 4px;
        overflow: auto;
      }
      li button {
        display: block;
        width: 100%;
        height: auto;
        padding: 5px 8px;
        font-weight: 400;
        text-align: start;
        white-space: normal;
        overflow-wrap: anywhere;
      }
      li button:disabled {
        opacity: 1;
      }
      li b {
        color: var(--_danger);
        font-weight: 600;
      }
      li code {
        display: block;
        font-size: 11px;
      }
    `,
  ];

  constructor() {
    super();
    new Watch(this, () => [this.workbench.validation]);
  }

  override render(): TemplateResult | undefined {
    const { validation } = this.workbench;
    const { findings } = validation;
    if (!findings) return undefined;
    const problems = findings.problems?.slice(0, MAX_SHOWN) ?? [];
    return html`<section aria-label="Validation" class=${findings.tab ? 'alone' : ''}>
      <div class="bar">
        <span role="status">${summaryOf(findings)}</span>
        <span class="spacer"></span>
        ${tool(X, 'Close the list of problems', () => validation.dismiss())}
      </div>
      ${findings.failure && notice(findings.failure)}
      <ul ?hidden=${problems.length === 0}>
        ${problems.map((problem) => this.#renderProblem(problem))}
      </ul>
    </section>`;
  }

  #renderProblem(problem: ValidationProblem): TemplateResult {
    const { level, message, uri, line, path } = problem;
    // A stored document has no lines.
    const isInTab = tabNamed(this.workbench.tabs, uri) !== undefined;
    const place = [uri, isInTab && line && `line ${line}`, path?.replace(/Q\{[^}]*\}/g, '')];
    return html`<li>
      <button ?disabled=${uri === undefined} @click=${this.doing(() => this.#goTo(problem))}>
        ${level === 'warning' ? 'Warning:' : html`<b>Error:</b>`} ${message}
        <code class="muted">${place.filter(Boolean).join(', ')}</code>
      </button>
    </li>`;
  }

  async #goTo(problem: ValidationProblem): Promise<void> {
    const { tabs, validation } = this.workbench;
    const tab = tabNamed(tabs, problem.uri);
    if (!tab) return validation.showStored(problem);
    if (tab !== tabs.active) tabs.activate(tab);
    requestAnimationFrame(() => emit(this, 'locate', problem));
  }
}

function summaryOf({ problems, failure, tab }: Findings): string {
  if (failure) return 'Not validated';
  if (!problems) return 'Validating…';
  if (problems.length === 0) return `${tab?.name} is valid.`;
  const count = plural(problems.length, 'problem');
  return problems.length > MAX_SHOWN ? `The first ${MAX_SHOWN} of ${count}` : count;
}

define('xylite-problem-list', ProblemList);
