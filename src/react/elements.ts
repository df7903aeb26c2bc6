/**
 * React sets an object as a property only on an element that is already defined, and not when it
 * hydrates. These components always do. The app still imports the elements that it uses.
 */
import { createElement, useImperativeHandle, useLayoutEffect, useRef } from 'react';
import type { DetailedHTMLProps, HTMLAttributes, ReactElement } from 'react';
import type { SyncLink } from '../sync/common/types.js';
import type {
  XyliteEventMap,
  XylitePlaygroundElement,
  XyliteQueryElement,
  XyliteViewElement,
} from '../ui/model/element-types.js';

type CommonProps<Element> = DetailedHTMLProps<HTMLAttributes<Element>, Element> &
  Partial<Omit<Element, keyof HTMLElement>> & { theme?: 'light' | 'dark' | 'auto' };

type TagProps<Element> = CommonProps<Element> & {
  [Type in keyof XyliteEventMap as `on${Type}`]?: (event: XyliteEventMap[Type]) => void;
};

interface Listeners {
  onResult?: (event: XyliteEventMap['xylite-result']) => void;
  onError?: (event: XyliteEventMap['xylite-error']) => void;
  onSelect?: (event: XyliteEventMap['xylite-select']) => void;
  onQuery?: (event: XyliteEventMap['xylite-query']) => void;
}

export type ElementProps<Element> = Omit<CommonProps<Element>, keyof Listeners | 'children'> &
  Listeners;

declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- React declares its tags in one
  namespace JSX {
    interface IntrinsicElements {
      'xylite-query': TagProps<XyliteQueryElement>;
      'xylite-view': TagProps<XyliteViewElement>;
      'xylite-playground': TagProps<XylitePlaygroundElement>;
      'xylite-sync-status': CommonProps<HTMLElement & { link: SyncLink | undefined }>;
    }
  }
}

const PROPERTIES = ['store', 'db', 'query', 'variables', 'namespaces', 'stylesheet'];
const EVENTS = {
  onResult: 'xylite-result',
  onError: 'xylite-error',
  onSelect: 'xylite-select',
  onQuery: 'xylite-query',
};

function useElement<Element>(tag: string, props: ElementProps<Element>): ReactElement | null {
  const given = props as Record<string, unknown>;
  const ref = useRef<HTMLElement>(null);
  // Without this, the element would open the default store while the app's own is opening.
  const isWaiting = 'store' in given && given.store === undefined;
  useImperativeHandle(props.ref, () => ref.current as Element, [isWaiting]);
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return undefined;
    for (const name of PROPERTIES) Reflect.set(element, name, given[name]);
    const listening = new AbortController();
    for (const [name, type] of Object.entries(EVENTS)) {
      const listener = given[name] as EventListener | undefined;
      if (listener) element.addEventListener(type, listener, { signal: listening.signal });
    }
    return () => listening.abort();
  });
  if (isWaiting) return null;
  const isAttribute = ([name]: [string, unknown]): boolean =>
    !PROPERTIES.includes(name) && !(name in EVENTS);
  return createElement(tag, {
    ...Object.fromEntries(Object.entries(given).filter(isAttribute)),
    ref,
  });
}

export function XyliteQuery(props: ElementProps<XyliteQueryElement>): ReactElement | null {
  return useElement('xylite-query', props);
}

export function XyliteView(props: ElementProps<XyliteViewElement>): ReactElement | null {
  return useElement('xylite-view', props);
}

export function XylitePlayground(
  props: ElementProps<XylitePlaygroundElement>,
): ReactElement | null {
  return useElement('xylite-playground', props);
}
