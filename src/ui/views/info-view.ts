import { css, html, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import type { QueryInfo } from '../../index.js';
import { define } from '../controls/define.js';
import { formatDuration } from '../controls/format.js';
import { tabs, tabStyles, type TabChoice } from '../controls/tabs.js';
import { base, column } from '../theme/base.js';
import { drawPlan, planStyles } from './plan-drawing.js';
import { View } from './view.js';

type Plan = 'optimized' | 'written';

const PLANS: TabChoice<Plan>[] = [
  { id: 'optimized', label: 'As it runs' },
  { id: 'written', label: 'As written' },
];

const STAGES = { parse: 'Parse', check: 'Check', optimize: 'Optimize', run: 'Run' } as const;

/** How the last query ran: times, rewrites, indexes, traces and the plan. */
class InfoView extends View<QueryInfo> {
  static override styles = [
    base,
    column,
    tabStyles,
    planStyles,
    css`
      .info {
        display: grid;
        grid-template-columns: 70px minmax(0, 1fr);
        gap: 10px 12px;
        align-items: baseline;
        padding: 12px 14px;
        overflow: auto;
      }
      .times {
        display: flex;
        flex-wrap: wrap;
        gap: 2px 18px;
      }
      .times div {
        display: flex;
        gap: 6px;
      }
      dd {
        font-weight: 600;
      }
      ul {
        display: flex;
        flex-wrap: wrap;
        gap: 4px;
      }
      li {
        padding: 1px 7px;
        border: 1px solid var(--_border);
        border-radius: 5px;
        background: var(--_raised);
        font-size: 12px;
      }
      pre {
        margin: 0;
        overflow-wrap: anywhere;
        white-space: pre-wrap;
      }
      .plan {
        grid-column: 1 / -1;
      }
    `,
  ];

  @state() private plan: Plan = 'optimized';

  protected load(): Promise<QueryInfo | undefined> {
    return this.exploration.ask('info', {});
  }

  protected renderData(info: QueryInfo | undefined): TemplateResult {
    const { run, report } = this.exploration.outcome ?? {};
    if (!info || !report) return html`<p class="empty">Run a query to see how it ran.</p>`;
    const times = Object.entries(STAGES).map(
      ([stage, label]) =>
        html`<div>
          <dt class="muted">${label}</dt>
          <dd>${formatDuration(info.times[stage as keyof typeof STAGES])}</dd>
        </div>`,
    );
    const rewrites = info.rewrites.map(({ name, line }) => `${name}, line ${line}`);
    const traces = html`<pre>${report.traces.join('\n')}</pre>`;
    const planTabs = tabs('Plan', PLANS, this.plan, (plan) => (this.plan = plan));
    return html`<div class="info" tabindex="0" role="group" aria-label="Query information">
      ${run?.language === 'search' ? section('Query', html`<pre>${info.query}</pre>`) : ''}
      ${section('Times', html`<dl class="times">${times}</dl>`)}
      ${section('Rewrites', list([...new Set(rewrites)]))} ${section('Indexes', list(info.indexes))}
      ${report.traces.length > 0 ? section('Trace', traces) : ''} ${section('Plan', planTabs)}
      ${drawPlan(info[this.plan])}
    </div>`;
  }
}

function section(title: string, content: unknown): TemplateResult {
  return html`<h2 class="heading">${title}</h2>
    ${content}`;
}

function list(entries: readonly string[]): TemplateResult {
  if (entries.length === 0) return html`<p class="muted">None</p>`;
  return html`<ul>
    ${entries.map((entry) => html`<li>${entry}</li>`)}
  </ul>`;
}

define('xylite-info-view', InfoView);
