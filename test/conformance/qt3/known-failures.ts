/** The cases of QT3 that fail, each with the reason. */
export const knownFailures = new Map([
  ['parse-xml-010', 'It reads an external entity, which Xylite takes only from a catalog.'],
  [
    'K-InternalVariablesWith-17a',
    'It expects an error from a variable that is never used, and so is never evaluated.',
  ],
]);

/** Without `strict`, as stores run queries, these fail too. BaseX 9.7.2 answers as Xylite does. */
const differencesWithoutStrict = new Map([
  ['PathExpr-10', 'An `if` needs no `else`, so `then / else /*` is one path and no syntax error.'],
  ['serialize-json-134', 'A string will do for a boolean serialization parameter.'],
  [
    'serialize-xml-120',
    'A QName in no namespace names a serialization parameter, as a string does.',
  ],
]);

export const failuresWithoutStrict = new Map([...knownFailures, ...differencesWithoutStrict]);
