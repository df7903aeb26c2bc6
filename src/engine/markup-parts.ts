/**
 * Reads a node's text and attributes back from the markup that the serializer gave it, so that a
 * result pays for them only when asked. The page imports this file, which must import nothing.
 */

interface Markup {
  readonly kind: string;
  readonly name: string;
  readonly xml: string;
}

const NOT_TEXT = /<!--[^]*?-->|<\?[^]*?\?>|<[^">]*(?:"[^"]*"[^">]*)*>/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

function unescape(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (_, isNumber: string, name: string) =>
    isNumber ? String.fromCodePoint(Number(`0${name}`)) : ENTITIES[name],
  );
}

/** The string value. */
export function textOf({ kind, name, xml }: Markup): string {
  if (kind === 'comment') return xml.slice('<!--'.length, -'-->'.length);
  if (kind === 'processing-instruction') return xml.slice(`<?${name} `.length, -'?>'.length);
  const isQuoted = kind === 'attribute' || kind === 'namespace';
  return unescape(isQuoted ? xml.slice(xml.indexOf('"') + 1, -1) : xml.replace(NOT_TEXT, ''));
}

export function attributesOf({ kind, name, xml }: Markup): Record<string, string> {
  if (kind !== 'element') return {};
  const written = xml.slice(`<${name}`.length).matchAll(/ ([^=]+)="([^"]*)"/gy);
  return Object.fromEntries(
    [...written]
      .filter(([, attribute]) => !/^xmlns(:|$)/.test(attribute))
      .map(([, attribute, value]) => [attribute, unescape(value)]),
  );
}

/** Programs that keep a `text` or `attributes` of their own on a node go on doing so. */
export function shadow(node: object, name: string, value: unknown): void {
  Object.defineProperty(node, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}
