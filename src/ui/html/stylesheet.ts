import type { Queryable, QueryOptions, Store, XmlNode } from '../../index.js';

/** Its text, an address such as `shop/books.xsl`, or a node. */
export type Stylesheet = string | XmlNode | Node;

const TRANSFORM = `
  let $form :=
    if ($stylesheet instance of node()) then 'node'
    else if (matches($stylesheet, '^\\s*<')) then 'text'
    else 'location'
  let $parameters := map:merge(map:for-each($variables, function($name, $value) {
    map { QName('', $name): if ($value instance of array(*)) then $value?* else $value }
  }))
  return transform(map {
    'stylesheet-' || $form: $stylesheet,
    'stylesheet-params': $parameters,
    'initial-match-selection': $items,
    'global-context-item': head($items)[. instance of node()] ! root(),
    'delivery-format': 'serialized',
    'serialization-params': map { 'method': 'html', 'html-version': 5, 'indent': false() }
  })?output`;

interface Input extends Pick<QueryOptions, 'variables' | 'namespaces'> {
  readonly source: Queryable;
  readonly text: string;
}

/** The HTML that a stylesheet makes of a query's items. The query's variables are its parameters. */
export async function applyStylesheet(
  store: Store,
  stylesheet: Stylesheet,
  { source, text, variables = {}, namespaces }: Input,
  signal: AbortSignal,
): Promise<string> {
  const { xslt } = await import('../../extensions/xslt.js');
  await store.use(xslt);
  const limits = { permission: 'read', signal } as const;
  const items = await source.query(text, { variables, namespaces, ...limits });
  if (items.length === 0) return '';
  const bound = { stylesheet, items, variables };
  const [markup = ''] = await source.query<string>(TRANSFORM, { variables: bound, ...limits });
  return markup;
}
