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

/** Each expects an error from something that XQuery 4.0 allows, as does a query without a version. */
const allowedBy4 = {
  'The function takes more kinds or numbers of arguments.': `compare-011 K-ConcatFunc-1
    K-ConcatFunc-2 ArrowPostfix-010 fn-doc-2 fn-doc-available-1 format-dateTime-inpt-er4
    format-time-inpt-er4 parse-xml-002 parse-xml-fragment-003 fn-unparsed-text-012
    fn-unparsed-text-available-012 fn-unparsed-text-lines-012`,
  'A callback may take the position.':
    'fold-left-010 fold-right-008 fn-for-each-pair-037 array-for-each-006',
  'An annotation takes booleans and negative numbers.': 'annotation-33 inline-fn-018 inline-fn-019',
  'A declared function needs no namespace.':
    'function-declaration-025 K-FunctionProlog-2 K-FunctionProlog-24 XQST0045-1 XQST0060',
  'A parameter may have a default.': 'K-FunctionProlog-8',
  'Braces make a map.': 'K-Literals-30',
  'Integers may be hexadecimal.': 'K2-Literals-21',
  'Any literal may follow the lookup operator.':
    'Lookup-118 Lookup-163 UnaryLookup-018 UnaryLookup-047',
  'document-node() takes a name.': 'K2-NodeTest-7 K2-NodeTest-14 K2-NodeTest-15',
};

export const failuresWithoutStrict = new Map([
  ...knownFailures,
  ...differencesWithoutStrict,
  ...byCase(allowedBy4),
]);

/** From a list of cases for each reason to the reason for each case. */
export function byCase(casesByReason: Record<string, string>): [string, string][] {
  return Object.entries(casesByReason).flatMap(([reason, names]) =>
    names.split(/\s+/).map((name): [string, string] => [name, reason]),
  );
}
