/** Reads BaseX's `name=value,name=value`, where a doubled comma stands for a comma in a value. */
export function parseOptionString(text: string): Map<string, string> {
  const options = new Map<string, string>();
  if (text === '') return options;
  for (const [, name, value = ''] of text.matchAll(/([^=,]+)(?:=((?:[^,]|,,)*))?/g)) {
    if (name.trim() !== '') options.set(name.trim(), value.replaceAll(',,', ','));
  }
  return options;
}

export function formatOptionString(options: Iterable<readonly [string, string]>): string {
  return Array.from(options, ([name, value]) => `${name}=${value.replaceAll(',', ',,')}`).join(',');
}

/** `yes`, `true`, `on` and `1`, or their opposites; `undefined` for anything else. */
export function parseFlag(text: string): boolean | undefined {
  if (/^\s*(yes|true|on|1)\s*$/i.test(text)) return true;
  return /^\s*(no|false|off|0)\s*$/i.test(text) ? false : undefined;
}
