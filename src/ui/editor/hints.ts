/** What is said about a query that has found nothing or lacks a prefix, with buttons that mend it. */
import { html, type TemplateResult } from 'lit';
import type { Outcome, Run } from '../model/exploration.js';
import type { Failure } from '../model/failure.js';

/** Takes the mended query. Absent where the query cannot be changed. */
type Fix = ((query: string) => void) | undefined;

const SUGGESTED_DECLARATION = /Add: (declare namespace .*;)$/;

function fixButton(fix: Fix, label: unknown, query: string): TemplateResult | undefined {
  return fix && html`<button class="outlined" @click=${() => fix(query)}>${label}</button>`;
}

export function renderHint({ run, report }: Outcome, fix: Fix): TemplateResult | undefined {
  if (!report || run.isGenerated) return undefined;
  if (report.spellingHint) {
    const { name, suggestion, withSuggestion } = report.spellingHint;
    return html`<div class="notice" role="status" part="hint">
      <p>The database has no <code>${name}</code>. Did you mean <code>${suggestion}</code>?</p>
      ${fixButton(fix, html`Use <code>${suggestion}</code>`, withSuggestion)}
    </div>`;
  }
  if (!report.namespaceHint) return undefined;
  const { name, uri, withDeclaration, withWildcards } = report.namespaceHint;
  return html`<div class="notice" role="status" part="hint">
    <p>
      The <code>${name}</code> elements are in the namespace <code>${uri}</code>, and this query
      looks for them in none.
    </p>
    ${fixButton(fix, 'Declare the namespace', withDeclaration)}
    ${fixButton(fix, html`Use <code>*:${name}</code>`, withWildcards)}
  </div>`;
}

export function renderPrefixFix(run: Run, failure: Failure, fix: Fix): TemplateResult | undefined {
  const isInQuery = failure.code === 'XPST0081' && failure.uri === undefined;
  const declaration = isInQuery && SUGGESTED_DECLARATION.exec(failure.message)?.[1];
  if (!declaration || !fix || run.isGenerated) return undefined;
  const declare = async (): Promise<void> => {
    // An element that only shows results does not load this.
    const { declaring } = await import('./syntax/prolog.js');
    const { from, insert } = declaring(run.text, declaration);
    fix(run.text.slice(0, from) + insert + run.text.slice(from));
  };
  return html`<button class="outlined" @click=${declare}>Declare the prefix</button>`;
}
