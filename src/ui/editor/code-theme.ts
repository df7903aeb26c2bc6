import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const tint = (color: string, percent: number): string =>
  `color-mix(in srgb, var(--_${color}) ${percent}%, transparent)`;

/** All colours are tokens, so one theme serves light and dark. */
export const codeTheme = EditorView.theme({
  '&': { flex: '1 1 auto', minWidth: 0, minHeight: 0, fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': {
    flex: '1 1 auto',
    overflow: 'auto',
    fontFamily: 'var(--_mono)',
    fontVariantLigatures: 'none',
    lineHeight: '1.55',
  },
  '.cm-content': { padding: '8px 0', caretColor: 'var(--_text)' },
  '.cm-gutters': { border: 'none', background: 'var(--_surface)', color: 'var(--_muted)' },
  '.cm-lineNumbers .cm-gutterElement': {
    minWidth: '36px',
    padding: '0 8px',
    fontSize: '11px',
    lineHeight: '20px',
  },
  '.cm-activeLine': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: tint('text', 4) },
  '&.cm-focused .cm-matchingBracket': { background: tint('accent', 22) },
  '.cm-placeholder': { color: 'var(--_muted)' },
  '.cm-searchMatch': { background: tint('hit', 35) },
  '.cm-searchMatch-selected': { background: tint('hit', 70) },
  '.cm-panels': {
    background: 'var(--_raised)',
    color: 'inherit',
    borderColor: 'var(--_border)',
    zIndex: 1,
  },
  '.cm-button, .cm-textfield': {
    border: '1px solid var(--_border)',
    borderRadius: '6px',
    background: 'var(--_surface)',
    fontSize: '12px',
  },
  '.cm-tooltip': {
    overflow: 'hidden',
    border: '1px solid var(--_border)',
    borderRadius: 'var(--_radius)',
    background: 'var(--_surface)',
    boxShadow: 'var(--_shadow)',
  },
  // The description stands outside the list.
  '.cm-tooltip.cm-tooltip-autocomplete': { overflow: 'visible' },
  '.cm-tooltip.cm-completionInfo': {
    maxWidth: 'min(280px, 90vw)',
    padding: '6px 10px',
    fontFamily: 'var(--_font)',
    fontSize: '12px',
    whiteSpace: 'normal',
    overflowWrap: 'anywhere',
  },
  '.cm-function-help': { maxWidth: 'min(520px, 92vw)', padding: '6px 10px', fontSize: '12px' },
  '.cm-function-help code': { display: 'block' },
  '.cm-function-help p': { color: 'var(--_muted)' },
  '.cm-function-help mark': { background: 'none', color: 'var(--_accent)', fontWeight: 700 },
  // It covers the line above, where the user may want to click.
  '.cm-hint': { pointerEvents: 'none' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': {
    maxWidth: 'min(440px, 92vw)',
    borderRadius: 'var(--_radius)',
    maxHeight: '15em',
    fontFamily: 'var(--_mono)',
    fontSize: '12px',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '5px 10px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--_accent-soft)',
    color: 'inherit',
  },
  '.cm-completionMatchedText': { color: 'var(--_accent)', fontWeight: 700, textDecoration: 'none' },
  '.cm-completionDetail': { color: 'var(--_muted)', fontStyle: 'normal' },
  '.cm-diagnostic': { maxWidth: '480px', padding: '6px 10px', fontFamily: 'var(--_font)' },
  '.cm-diagnostic-error': { borderColor: 'var(--_danger)' },
  // The default is an image, which a content security policy may forbid.
  '.cm-lintRange-error': {
    padding: 0,
    backgroundImage: 'none',
    textDecoration: 'underline wavy var(--_danger)',
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '3px',
  },
});

export const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, color: 'var(--_keyword)' },
    { tag: [tags.tagName, tags.angleBracket, tags.typeName], color: 'var(--_tag)' },
    { tag: tags.attributeName, color: 'var(--_attribute)' },
    { tag: [tags.string, tags.attributeValue], color: 'var(--_string)' },
    { tag: [tags.number, tags.character], color: 'var(--_number)' },
    { tag: [tags.comment, tags.processingInstruction], color: 'var(--_comment)' },
    { tag: tags.function(tags.variableName), fontWeight: '600' },
  ]),
);
