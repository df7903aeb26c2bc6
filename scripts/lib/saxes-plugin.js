/** Methods that `src/formats/xml/tokenizer.ts` replaces outright, and those that only they call. */
const UNUSED_METHODS = `
  on off makeError fail write close end getCode10 getCode11 captureToChar sBegin sBeginWhitespace
  sText sEntity sOpenTag sAttribValueQuoted sAttribValueUnquoted handleTextInRoot
  handleTextOutsideRoot pushAttribNS pushAttribPlain resolve qname processAttribsNS
  processAttribsPlain openTag openSelfClosingTag closeTag parseEntity`
  .trim()
  .split(/\s+/);

const UNUSED_PARTS = [
  new RegExp(`^ {4}(?:${UNUSED_METHODS.join('|')})\\(.*\\{\\n[^]*?^ {4}\\}\\n`, 'gm'),
  // Xylite reads every document as XML 1.0, and resolves namespaces itself.
  /^(?:const|var) \w+ = (?:require\("xmlchars\/(?:xml\/1\.1|xmlns)\/|ed2\.|NSed3\.).*\n/gm,
  /^ {8}if \(xmlnsOpt\) \{\n[^]*?^ {8}else /m,
  /^exports\.EVENTS = \[[^]*?\];\n/m,
];

/** saxes without what the tokenizer never reaches. `test/unit/formats/saxes.test.ts` compares them. */
export function withoutUnusedParts(source) {
  return UNUSED_PARTS.reduce((rest, part) => rest.replace(part, ''), source);
}

/** Removes from the worker's saxes what tree-shaking cannot. */
export function slimSaxes() {
  return {
    name: 'xylite:slim-saxes',
    transform: { filter: { id: /node_modules\/saxes\/saxes\.js$/ }, handler: withoutUnusedParts },
  };
}
