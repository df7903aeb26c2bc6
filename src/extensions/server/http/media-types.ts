export interface MediaType {
  /** In lower case, such as `text/html` or `text/*`. */
  readonly name: string;
  /** By their names in lower case. */
  readonly parameters: ReadonlyMap<string, string>;
}

const PARAMETER = /;\s*([^\s;="]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** Also reads a `Content-Disposition`. */
export function parseMediaType(text: string): MediaType {
  const parameters = new Map<string, string>();
  for (const [, name, quoted, plain] of text.matchAll(PARAMETER)) {
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? plain.trim());
  }
  return { name: text.split(';', 1)[0].trim().toLowerCase(), parameters };
}

export function parseMediaTypes(list: string): MediaType[] {
  return list
    .split(',')
    .filter((each) => each.trim() !== '')
    .map(parseMediaType);
}

/** Either may have wildcards. */
export function overlap(left: MediaType, right: MediaType): boolean {
  const others = right.name.split('/');
  return left.name
    .split('/')
    .every((part, index) => part === '*' || [part, '*'].includes(others[index] ?? '*'));
}

/** 2 without a wildcard, and 0 with two. */
export function precisionOf({ name }: MediaType): number {
  return name.split('/').filter((part) => part !== '*').length;
}

export function qualityOf({ parameters }: MediaType, name: 'q' | 'qs'): number {
  const quality = Number(parameters.get(name) ?? 1);
  return Number.isNaN(quality) ? 1 : quality;
}

/** The parser for a body of this type, if BaseX turns it into XML. */
export function parserFor({ name }: MediaType): 'xml' | 'json' | 'csv' | 'html' | undefined {
  if (/[/+]xml(-external-parsed-entity)?$/.test(name)) return 'xml';
  if (/[/+]json$/.test(name)) return 'json';
  if (/^text\/(csv|comma-separated-values)$/.test(name)) return 'csv';
  return name === 'text/html' ? 'html' : undefined;
}

/** What the type says to its parser, as in `text/csv; header=true`. */
export function parserOptionsOf({ parameters }: MediaType): [string, string][] {
  const flags = new Map([
    ['present', 'true'],
    ['absent', 'false'],
  ]);
  return [...parameters]
    .filter(([name]) => name !== 'charset')
    .map(([name, value]) => [name, name === 'header' ? (flags.get(value) ?? value) : value]);
}
