/** Shows a page of text from the worker in a read-only CodeMirror, which draws only what is seen. */
import { search, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, Facet, type Extension, type Range } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  ViewPlugin,
  type DecorationSet,
} from '@codemirror/view';
import type { TextPage } from '../../index.js';
import { codeTheme } from '../editor/code-theme.js';

interface Shown {
  readonly page: TextPage;
  /** In a result every item is a hit, so marking them would say nothing. */
  readonly marksHits: boolean;
}

const shown = Facet.define<Shown, Shown>({ combine: ([value]) => value });
const compartment = new Compartment();
const MAX_HANG = 16;

function decorate(view: EditorView): DecorationSet {
  const { page, marksHits } = view.state.facet(shown);
  const { doc } = view.state;
  const visible = view.visibleRanges;
  const isVisible = (from: number, to: number): boolean =>
    visible.some((range) => from < range.to && to > range.from);
  const ranges: Range<Decoration>[] = [];
  for (const [type, bounds] of Object.entries(page.tokens)) {
    const mark = Decoration.mark(type === 'match' ? { tagName: 'mark' } : { class: type });
    for (let index = 0; index < bounds.length; index += 2) {
      const [from, to] = [bounds[index], bounds[index + 1]];
      if (isVisible(from, to)) ranges.push(mark.range(from, to));
    }
  }
  for (const node of page.nodes) {
    const isSelected = node.selected === 'self';
    if (!isSelected && !(marksHits && node.hit === 'self')) continue;
    const line = Decoration.line({ class: isSelected ? 'selected' : 'hit' });
    const end = Math.min(node.to, view.viewport.to);
    for (let at = Math.max(node.from, view.viewport.from); at < end; at = doc.lineAt(at).to + 1) {
      ranges.push(line.range(doc.lineAt(at).from));
    }
  }
  return Decoration.set([...ranges, ...hangingIndents(view)], true);
}

/** A line that wraps goes on below its own start, so that the nesting stays plain. */
function hangingIndents({ state: { doc }, viewport }: EditorView): Range<Decoration>[] {
  const ranges = [];
  for (let at = viewport.from; at < viewport.to; at = doc.lineAt(at).to + 1) {
    const { from, text } = doc.lineAt(at);
    const hang = Math.min(text.search(/[^ ]|$/), MAX_HANG) + 2;
    ranges.push(Decoration.line({ attributes: { style: `--hang: ${hang}ch` } }).range(from));
  }
  return ranges;
}

const decorations = ViewPlugin.define(
  (view) => ({
    marks: decorate(view),
    update(update) {
      const isNew = update.state.facet(shown) !== update.startState.facet(shown);
      if (isNew || update.viewportChanged) this.marks = decorate(update.view);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);

/** Numbers the items instead of the lines. */
function itemNumbers({ starts, lastItem }: TextPage): Extension {
  const numbers = new Map(starts.map(({ at, item }) => [at, String(item + 1)]));
  return lineNumbers({
    // The gutter measures its width with a line number past the end.
    formatNumber: (line, { doc }) =>
      line > doc.lines ? String(lastItem + 1) : (numbers.get(doc.line(line).from) ?? ''),
  });
}

/** CodeMirror's own scrolling would move the surrounding page too. */
const scrollsOnlyItself = EditorView.scrollHandler.of((view, { head }) => {
  view.scrollDOM.scrollTop = view.lineBlockAt(head).top;
  return true;
});

export function scrollTo(view: EditorView, position: number): void {
  view.dispatch({ effects: EditorView.scrollIntoView(position, { y: 'start' }) });
}

export function showPage(view: EditorView, value: Shown, label: string): void {
  const content = [shown.of(value), value.page.items > 1 ? itemNumbers(value.page) : []];
  if (view.state.facet(shown)?.page.text === value.page.text) {
    view.dispatch({ effects: compartment.reconfigure(content) });
    return;
  }
  const extensions = [
    compartment.of(content),
    decorations,
    scrollsOnlyItself,
    codeTheme,
    // Only this separator keeps the worker's offsets right in text with carriage returns.
    EditorState.lineSeparator.of('\n'),
    EditorState.readOnly.of(true),
    EditorView.editable.of(false),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    search({ top: true }),
    keymap.of(searchKeymap),
  ];
  view.setState(EditorState.create({ doc: value.page.text, extensions }));
}
