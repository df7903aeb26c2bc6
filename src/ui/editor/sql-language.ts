import { SQLite, keywordCompletionSource } from '@codemirror/lang-sql';

export const sqlite = [
  SQLite.language,
  SQLite.language.data.of({ autocomplete: keywordCompletionSource(SQLite) }),
];
