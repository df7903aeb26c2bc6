import { useEffect, useLayoutEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react';
import { bindEditedField } from '../ui/binding/bound-field.js';
import { bindValue } from '../ui/binding/bound-value.js';
import type { Binding, BindingOptions, BindingState } from '../ui/binding/types.js';
import type { BindingTarget, FormField } from '../ui/binding/types.js';
import { type Source, useRequest } from './request.js';

type HookOptions = Omit<BindingOptions, 'onError'>;

export interface BoundField extends BindingState {
  /** For an `<input>`, `<textarea>` or `<select>` that has no `value` or `checked`. */
  readonly ref: (field: FormField | null) => void;
}

function ignore(): void {}

function useBindingState(binding: Binding | undefined, initial = ''): BindingState {
  const subscribe = binding?.subscribe ?? ((): (() => void) => ignore);
  const useField = <Value>(read: (from: Binding) => Value, otherwise: Value): Value =>
    useSyncExternalStore(
      subscribe,
      () => (binding ? read(binding) : otherwise),
      () => otherwise,
    );
  return {
    value: useField(({ value }) => value, initial),
    status: useField(({ status }) => status, 'loading'),
    error: useField(({ error }) => error, undefined),
  };
}

/** A node's value, as `useState` would give it, and how saving it goes. */
export function useBoundValue(
  source: Source,
  target: BindingTarget,
  options: HookOptions = {},
): [value: string, setValue: (value: string) => void, state: BindingState] {
  const request = useRequest(source, target, options);
  const binding = useMemo(
    () => source && bindValue(source, target, { ...options, onError: ignore }),
    [request],
  );
  const state = useBindingState(binding, options.initial);
  // What is typed while the store opens waits here.
  const [early, setEarly] = useState<string>();
  useLayoutEffect(() => {
    if (!binding || early === undefined) return;
    binding.set(early);
    setEarly(undefined);
  }, [binding, early]);
  return [early ?? state.value, binding?.set ?? setEarly, state];
}

/** Binds a form field, and keeps its caret and composition when another tab writes. */
export function useBoundField(
  source: Source,
  target: BindingTarget,
  options: HookOptions = {},
): BoundField {
  const request = useRequest(source, target, options);
  const [field, ref] = useState<FormField | null>(null);
  const [binding, setBinding] = useState<Binding>();
  const beforeEdits = useRef<string>(undefined);
  useEffect(() => {
    if (!field) return undefined;
    if (!source) {
      const { value } = field;
      const noteEdit = (): void => void (beforeEdits.current ??= value);
      field.addEventListener('input', noteEdit);
      return () => field.removeEventListener('input', noteEdit);
    }
    const quiet = { ...options, onError: ignore };
    const bound = bindEditedField(field, source, target, quiet, beforeEdits.current);
    beforeEdits.current = undefined;
    setBinding(bound);
    return () => {
      bound.stop();
      setBinding(undefined);
    };
  }, [field, request]);
  return { ...useBindingState(binding, options.initial), ref };
}
