import { badArgument, typeName } from '../../client/page/arguments.js';
import type { Queryable } from '../../index.js';
import { bindValue } from './bound-value.js';
import { mergeTyping, moveCarets } from './merge-typing.js';
import type { BindingOptions, BindingTarget, FieldBinding, FormField } from './types.js';

const FREE_TEXT = ['textarea', 'text', 'search', 'url', 'tel', 'email', 'password'];

function read(field: FormField): string {
  return field.type === 'checkbox' ? String((field as HTMLInputElement).checked) : field.value;
}

function show(field: FormField, value: string): void {
  const input = field as HTMLInputElement;
  if (field.type === 'checkbox') input.checked = ['true', '1'].includes(value.trim());
  else if (field.type === 'radio') input.checked = value === field.value;
  else if (field.value !== value) replaceText(input, value);
}

function replaceText(input: HTMLInputElement, text: string): void {
  const { value: before, selectionStart, selectionEnd, selectionDirection } = input;
  input.value = text;
  // In Safari, setting a selection takes the focus. `:focus` would not match in a background tab.
  const isActive = (input.getRootNode() as Document).activeElement === input;
  if (!isActive || typeof selectionStart !== 'number' || before === '') return;
  const [start, end] = moveCarets(before, input.value, [selectionStart, selectionEnd!]);
  input.setSelectionRange(start, end, selectionDirection ?? undefined);
}

/** Keeps a form field and a node equal, both ways. Others' changes leave the caret where it is. */
export function bindField(
  field: FormField,
  source: Queryable,
  target: BindingTarget,
  options: BindingOptions = {},
): FieldBinding {
  return bindEditedField(field, source, target, options, undefined);
}

/** `beforeEdits` is what the field held, if it has been edited while there was no store yet. */
export function bindEditedField(
  field: FormField,
  source: Queryable,
  target: BindingTarget,
  options: BindingOptions,
  beforeEdits: string | undefined,
): FieldBinding {
  const isField = ['input', 'textarea', 'select'].includes(field?.localName);
  if (!isField || ['file', 'select-multiple'].includes(field.type)) {
    throw badArgument(`bindField needs a form field with one value, not this ${typeName(field)}.`);
  }
  const isText = FREE_TEXT.includes(field.type);
  const initial = isText ? (beforeEdits ?? field.value) : '';
  const binding = bindValue(source, target, { initial, merge: isText, ...options });
  if (beforeEdits !== undefined) binding.set(read(field));
  /** The value as of the field's last change. Writing to a field would end its composition. */
  let shown = binding.value;
  let isComposing = false;

  function refresh(): void {
    if (isComposing || (binding.status === 'loading' && binding.value === initial)) return;
    show(field, (shown = binding.value));
  }

  function take(): void {
    if (isComposing) return;
    const typed = read(field);
    binding.set(isText ? mergeTyping(shown, typed, binding.value) : typed);
    refresh();
  }

  function endComposing(): void {
    if (!isComposing) return;
    isComposing = false;
    take();
  }

  const unsubscribe = binding.subscribe(refresh);
  const listening = new AbortController();
  const { signal } = listening;
  field.addEventListener('input', take, { signal });
  field.addEventListener('compositionstart', () => (isComposing = true), { signal });
  field.addEventListener('compositionend', endComposing, { signal });
  // A phone's keyboard composes every word, and its user may switch away in the middle of one.
  field.ownerDocument.addEventListener('visibilitychange', endComposing, { signal });

  return Object.assign(binding, {
    stop() {
      endComposing();
      listening.abort();
      unsubscribe();
    },
  });
}
