/** Completion, hover and parameter hints. What they show is loaded when it is first wanted. */
import { autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { EditorView, hoverTooltip, showTooltip, type Tooltip } from '@codemirror/view';
import type { Surroundings } from './known-functions.js';
import type { EditorLanguage } from './languages.js';

export interface Assisted {
  language(): EditorLanguage;
  surroundings(): Surroundings;
}

/** How long the cursor must rest before its call is looked up, in milliseconds. */
const HINT_DELAY = 120;

const setHint = StateEffect.define<Tooltip | null>();

const hint = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, { effects, changes }) {
    const set = effects.find((effect) => effect.is(setHint));
    if (set) return set.value;
    return shown && !changes.empty ? { ...shown, pos: changes.mapPos(shown.pos) } : shown;
  },
  provide: (field) => showTooltip.from(field),
});

/** Without a network there may be no help, which is no reason to disturb the typing. */
const orNothing = <T>(help: Promise<T>): Promise<T | null> => help.catch(() => null);

export function assistance(editor: Assisted): Extension {
  const complete: CompletionSource = async (context) => {
    const language = editor.language();
    if (language !== 'xquery' && language !== 'commands') {
      const [own] = context.state.languageDataAt<CompletionSource>('autocomplete', context.pos);
      return own?.(context) ?? null;
    }
    const loaded = await orNothing(import('./completion.js'));
    const source = language === 'commands' ? loaded?.completeCommand : loaded?.completeXQuery;
    return source?.(context, editor.surroundings()) ?? null;
  };

  const help = async (
    kind: 'hoverHelp' | 'parameterHint',
    { state }: EditorView,
    offset: number,
  ): Promise<Tooltip | null> => {
    if (editor.language() !== 'xquery') return null;
    const loaded = await orNothing(import('./function-help.js'));
    return loaded?.[kind](state.doc.toString(), offset, editor.surroundings()) ?? null;
  };

  return [
    // For every language: CodeMirror's timers outlive this extension, and would throw without it.
    autocompletion({ override: [complete], icons: false, maxRenderedOptions: 40 }),
    hoverTooltip((view, offset) => help('hoverHelp', view, offset), { hideOnChange: true }),
    parameterHints((view) => help('parameterHint', view, view.state.selection.main.head)),
  ];
}

function parameterHints(find: (view: EditorView) => Promise<Tooltip | null>): Extension {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const show = (view: EditorView, tooltip: Tooltip | null): void => {
    if (tooltip || view.state.field(hint)) view.dispatch({ effects: setHint.of(tooltip) });
  };
  const refresh = async (view: EditorView): Promise<void> => {
    const { doc, selection } = view.state;
    const tooltip = view.hasFocus && selection.main.empty ? await find(view) : null;
    if (view.state.doc === doc && view.state.selection.eq(selection)) show(view, tooltip);
  };
  return [
    hint,
    EditorView.updateListener.of(({ view, docChanged, selectionSet, focusChanged }) => {
      if (!docChanged && !selectionSet && !focusChanged) return;
      clearTimeout(timer);
      timer = setTimeout(() => void refresh(view), HINT_DELAY);
    }),
    EditorView.domEventObservers({
      keydown: ({ key }, view) => key === 'Escape' && show(view, null),
    }),
  ];
}
