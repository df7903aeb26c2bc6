import { StreamLanguage } from '@codemirror/language';

/** A line's first word, and the word that says what it acts on. */
const COMMAND = /^\s*[a-z]+( +(db|database|index|backups?|storage|install|delete|list)\b)?/i;

export const commands = StreamLanguage.define({
  name: 'commands',
  token(stream) {
    if (stream.sol() && stream.match(/^\s*#.*/)) return 'comment';
    if (stream.sol() && stream.match(COMMAND)) return 'keyword';
    stream.skipToEnd();
    return null;
  },
  languageData: { commentTokens: { line: '#' } },
});
