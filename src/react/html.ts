import { createElement, useEffect, useRef, useState } from 'react';
import type { HTMLAttributes, ReactElement } from 'react';
import { fingerprint } from '../client/fingerprint.js';
import type { HtmlOptions } from '../ui/html/to-html.js';

export interface HtmlProps extends HtmlOptions, Omit<HTMLAttributes<HTMLElement>, 'children'> {
  /** A node, or the items of a result. */
  items: unknown;
  /** The element that holds them. By default `div`. */
  as?: string;
}

/** Shows nodes as HTML, as `toHTML` makes it. A failure goes to the nearest error boundary. */
export function XyliteHtml(props: HtmlProps): ReactElement {
  const { items, as = 'div', sanitize, styles, ...attributes } = props;
  const ref = useRef<HTMLElement>(null);
  const [failure, setFailure] = useState<Error>();
  useEffect(() => {
    let isCurrent = true;
    import('../ui/html/to-html.js')
      .then(({ toHTML }) => {
        if (isCurrent) ref.current?.replaceChildren(toHTML(items, { sanitize, styles }));
      })
      .catch(setFailure);
    return () => void (isCurrent = false);
  }, [fingerprint(items), as, sanitize, styles]);
  if (failure) throw failure;
  return createElement(as, { ...attributes, ref });
}
