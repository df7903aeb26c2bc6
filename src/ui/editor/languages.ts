import type { Extension } from '@codemirror/state';
import type { Language } from '../../index.js';
import { commands } from './command-language.js';
import { xquery } from './xquery-language.js';

/** The worker knows a `Language`. The others are run through XQuery, or only read by it. */
export type EditorLanguage = Language | 'xslt' | 'sql' | 'text';

interface LanguageEntry {
  /** What the text is called. */
  readonly label: string;
  /** Its highlighting and completion, or a way to load them. */
  readonly support: Extension | (() => Promise<Extension>);
}

export const LANGUAGES: Readonly<Record<EditorLanguage, LanguageEntry>> = {
  xquery: { label: 'XQuery', support: xquery },
  search: { label: 'Keywords', support: xquery },
  commands: { label: 'Command script', support: commands },
  xml: { label: 'XML document', support: async () => (await import('./xml-language.js')).xml() },
  xslt: { label: 'Stylesheet', support: async () => (await import('./xml-language.js')).xslt() },
  sql: { label: 'SQL', support: async () => (await import('./sql-language.js')).sqlite },
  text: { label: 'Text', support: [] },
};
