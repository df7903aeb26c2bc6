/** The schemas of a database, as its settings hold them. This format is stored, and never changes. */
import { directoryOf, type Database } from '../../../interface/index.js';
import type { Language } from '../languages/languages.js';

export const EXTENSION = 'validate';

export interface StoredText {
  readonly text: string;
  readonly uri?: string;
}

export interface SchemaRule {
  /** A path, a folder, or a pattern with `*` and `**`. */
  readonly path: string;
  readonly type: Language;
  readonly phase?: string;
  readonly schema: StoredText;
  /** Copies of all that the schema refers to, by address, so that it needs nothing from outside. */
  readonly parts: readonly (readonly [address: string, content: StoredText])[];
}

interface Setting {
  readonly schemas: readonly SchemaRule[];
}

export function rulesIn(setting: unknown): readonly SchemaRule[] {
  return (setting as Setting | undefined)?.schemas ?? [];
}

export function settingOf(database: Database): unknown {
  return database.settings.extensions?.[EXTENSION];
}

/** Without rules there is none, so that stores without the extension may write again. */
export function settingWith(schemas: readonly SchemaRule[]): Setting | undefined {
  return schemas.length > 0 ? { schemas } : undefined;
}

export function pathTest(pattern: string): (path: string) => boolean {
  if (!pattern.includes('*'))
    return (path) => path === pattern || path.startsWith(directoryOf(pattern));
  const wildcards: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*' };
  const source = pattern.replace(
    /\*\*\/?|[*$()+.?[\\\]^{|}]/g,
    (mark) => wildcards[mark] ?? `\\${mark}`,
  );
  const matcher = new RegExp(`^${source}${pattern.endsWith('/') ? '' : '(?:/|$)'}`, 's');
  return (path) => matcher.test(path);
}
