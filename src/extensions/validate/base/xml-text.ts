/** Writes the markup that is handed to libxml2 or to XSLT. */

/** One whose value is `undefined` is left out. */
export type Attributes = Readonly<Record<string, string | undefined>>;

export function escaped(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function attributeText(attributes: Attributes): string {
  return Object.entries(attributes)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escaped(value)}"`))
    .join('');
}

/** `content` is markup. */
export function element(name: string, content = '', attributes: Attributes = {}): string {
  return `<${name}${attributeText(attributes)}>${content}</${name}>`;
}
