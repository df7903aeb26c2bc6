const STATUSES = ['open', 'paid', 'shipped', 'cancelled', 'shipped'];

/** Orders of a shop, a document each, the same on every run. */
export function smallDocuments(count: number): { path: string; input: string }[] {
  return Array.from({ length: count }, (_, order) => {
    const lines = Array.from({ length: 1 + (order % 4) }, (_, line) => {
      const product = (order * 31 + line * 17) % 200;
      const price = `${1 + (product % 40)}.${10 + (product % 90)}`;
      return `<line product="p${product}" quantity="${1 + ((order + line) % 5)}" price="${price}"/>`;
    });
    const start = `<order id="o${order}" status="${STATUSES[order % STATUSES.length]}">`;
    const customer = `<customer>customer-${(order * 7) % 500}</customer>`;
    return { path: `order-${order}.xml`, input: `${start}${customer}${lines.join('')}</order>` };
  });
}
