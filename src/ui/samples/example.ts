import type { EditorLanguage } from '../editor/languages.js';

export interface ExampleFile {
  readonly name: string;
  readonly language: EditorLanguage;
  readonly text: string;
}

export interface Example extends Partial<ExampleFile> {
  readonly topic: string;
  /** Also the name of its tab, unless it has a `name`. Without a `language` it is XQuery. */
  readonly title: string;
  readonly summary: string;
  readonly text: string;
  /** It changes the sample, so opening it does not run it. */
  readonly updates?: boolean;
  /** Its input or its schema. */
  readonly target?: string;
  /** They open in tabs of their own. */
  readonly files?: readonly ExampleFile[];
}
