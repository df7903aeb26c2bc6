import { StrictMode, useState } from 'react';
import { xq, type Database, type XmlNode } from 'xylite';
import { open } from 'xylite/core';
import 'xylite/elements/query';
import {
  useBoundField,
  useBoundValue,
  useLiveQuery,
  useStore,
  XyliteHtml,
  XyliteQuery,
} from 'xylite/react';
import { Books } from './from-the-manual.js';

function Note({ shop }: { shop?: Database }) {
  const [note, setNote, { status }] = useBoundValue(shop, xq`//note[@id = ${1}]`);
  return (
    <>
      <input aria-label="Note" value={note} onChange={(event) => setNote(event.target.value)} />
      <output>{status}</output>
    </>
  );
}

/** Has its database only after the first keys. */
function Late({ shop }: { shop?: Database }) {
  const [isOpen, setOpen] = useState(false);
  const source = isOpen ? shop : undefined;
  const { ref } = useBoundField(source, '/shop/@field');
  const [value, setValue] = useBoundValue(source, '/shop/@value');
  return (
    <div onKeyUp={({ key }) => key === '!' && setOpen(true)}>
      <input aria-label="Early field" ref={ref} />
      <input
        aria-label="Early value"
        value={value}
        onChange={(event) => setValue(event.target.value)}
      />
    </div>
  );
}

function Shop() {
  const { store } = useStore({ open });
  const shop = store?.db('shop');
  const [limit, setLimit] = useState(10);
  const [results, setResults] = useState(0);
  const { items, loading } = useLiveQuery<XmlNode>(shop, '//title ! <li>{ string() }</li>');
  return (
    <main>
      {loading && <p>Loading</p>}
      <Books limit={limit} />
      <Note shop={shop} />
      <Late shop={shop} />
      <XyliteHtml as="ul" items={items} />
      <XyliteQuery
        store={store}
        db="shop"
        output="html"
        query="<h2>{ count(//book[@price < $limit]) } cheap</h2>"
        variables={{ limit }}
        onResult={({ detail }) => setResults((count) => count + detail.count)}
      />
      <button onClick={() => setLimit(50)}>More after {results}</button>
    </main>
  );
}

export const app = (
  <StrictMode>
    <Shop />
  </StrictMode>
);

export const tags = () => [
  <xylite-query db="shop" editable onxylite-result={({ detail }) => detail.count.toFixed()} />,
  // @ts-expect-error: were the types missing, anything would pass.
  <xylite-view type="pie" />,
];
