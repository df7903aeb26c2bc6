/**
 * The elements of XSLT 3.0. An attribute is `name`, with `!` if it is required and `=type` if its
 * value is checked here; a type in braces may also be a value template. The content is a regular
 * expression over the names of the children, in which `content` is any instruction or text.
 */

export type Role = 'declaration' | 'instruction' | 'both' | 'part';
type Entry = readonly [role: Role, attributes: string, content?: string];

const CONTENT = 'content*';
const VALIDATION = 'type validation=strict|lax|preserve|strip';
const VISIBILITY = 'visibility=public|private|final|abstract';
const STREAMABILITY =
  'streamability=unclassified|absorbing|inspection|filter|shallow-descent|deep-descent|ascent|qualified';
const COMPONENT = 'component!=template|function|attribute-set|variable|mode|* names!';
const CONTEXT_ITEM = 'as use=required|optional|absent';
const ORDERING = `select lang={language} order={ascending|descending} collation case-order={upper-first|lower-first} data-type={text|number|qualified}`;
const STYLESHEET = 'id version! input-type-annotations=preserve|strip|unspecified';

/** Those that `xsl:output` and `xsl:result-document` share, but for their lists of names. */
export const OUTPUT_ATTRIBUTES = `method allow-duplicate-names={boolean} build-tree={boolean}
  byte-order-mark={boolean} cdata-section-elements doctype-public doctype-system encoding
  escape-uri-attributes={boolean} html-version={decimal} include-content-type={boolean}
  indent={boolean} item-separator json-node-output-method media-type normalization-form
  omit-xml-declaration={boolean} parameter-document standalone={boolean|omit} suppress-indentation
  undeclare-prefixes={boolean} use-character-maps`;

/** Any element may have these. */
export const STANDARD_ATTRIBUTES = `default-collation default-mode default-validation=preserve|strip
  exclude-result-prefixes expand-text=boolean extension-element-prefixes use-when version
  xpath-default-namespace`;

export const LITERAL_ATTRIBUTES = `inherit-namespaces=boolean use-attribute-sets ${VALIDATION}`;

export const ELEMENTS: Readonly<Record<string, Entry | undefined>> = {
  accept: ['part', `${COMPONENT} visibility!=public|private|final|abstract|hidden`],
  accumulator: ['declaration', 'name! initial-value! as streamable=boolean', 'accumulator-rule+'],
  'accumulator-rule': ['part', 'match! phase=start|end select', CONTENT],
  'analyze-string': [
    'instruction',
    'select! regex! flags',
    'matching-substring? non-matching-substring? fallback*',
  ],
  'apply-imports': ['instruction', '', 'with-param*'],
  'apply-templates': ['instruction', 'select mode', '(sort|with-param)*'],
  assert: ['instruction', 'test! select error-code', CONTENT],
  attribute: ['instruction', `name! namespace select separator ${VALIDATION}`, CONTENT],
  'attribute-set': [
    'declaration',
    `name! use-attribute-sets ${VISIBILITY} streamable=boolean`,
    'attribute*',
  ],
  break: ['instruction', 'select', CONTENT],
  'call-template': ['instruction', 'name!', 'with-param*'],
  catch: ['part', 'errors select', CONTENT],
  'character-map': ['declaration', 'name! use-character-maps', 'output-character*'],
  choose: ['instruction', '', 'when+ otherwise?'],
  comment: ['instruction', 'select', CONTENT],
  'context-item': ['part', CONTEXT_ITEM],
  copy: [
    'instruction',
    `select copy-namespaces=boolean inherit-namespaces=boolean use-attribute-sets ${VALIDATION}`,
    CONTENT,
  ],
  'copy-of': [
    'instruction',
    `select! copy-accumulators=boolean copy-namespaces=boolean ${VALIDATION}`,
  ],
  'decimal-format': [
    'declaration',
    `name decimal-separator=char grouping-separator=char infinity minus-sign=char NaN percent=char
    exponent-separator=char per-mille=char zero-digit=char digit=char pattern-separator=char`,
  ],
  document: ['instruction', VALIDATION, CONTENT],
  element: [
    'instruction',
    `name! namespace inherit-namespaces=boolean use-attribute-sets ${VALIDATION}`,
    CONTENT,
  ],
  evaluate: [
    'instruction',
    'xpath! as base-uri with-params context-item namespace-context schema-aware={boolean}',
    '(with-param|fallback)*',
  ],
  expose: ['part', `${COMPONENT} visibility!=public|private|final|abstract`],
  fallback: ['instruction', '', CONTENT],
  'for-each': ['instruction', 'select!', 'sort* content*'],
  'for-each-group': [
    'instruction',
    `select! group-by group-adjacent group-starting-with group-ending-with composite=boolean
    collation`,
    'sort* content*',
  ],
  fork: ['instruction', '', 'fallback* ((sequence fallback*)* | for-each-group fallback*)'],
  function: [
    'declaration',
    `name! as ${VISIBILITY} ${STREAMABILITY} override-extension-function=boolean override=boolean
    new-each-time=boolean|maybe cache=boolean`,
    'param* content*',
  ],
  'global-context-item': ['declaration', CONTEXT_ITEM],
  if: ['instruction', 'test!', CONTENT],
  import: ['declaration', 'href!'],
  'import-schema': ['declaration', 'namespace schema-location', CONTENT],
  include: ['declaration', 'href!'],
  iterate: ['instruction', 'select!', 'param* on-completion? content*'],
  key: ['declaration', 'name! match! use composite=boolean collation', CONTENT],
  map: ['instruction', '', CONTENT],
  'map-entry': ['instruction', 'key! select', CONTENT],
  'matching-substring': ['part', '', CONTENT],
  merge: ['instruction', '', 'merge-source+ merge-action fallback*'],
  'merge-action': ['part', '', CONTENT],
  'merge-key': ['part', ORDERING, CONTENT],
  'merge-source': [
    'part',
    `name=ncname for-each-item for-each-source select! streamable=boolean use-accumulators
    sort-before-merge=boolean ${VALIDATION}`,
    'merge-key+',
  ],
  message: ['instruction', 'select terminate={boolean} error-code', CONTENT],
  mode: [
    'declaration',
    `name streamable=boolean use-accumulators on-multiple-match=use-last|fail
    on-no-match=deep-copy|shallow-copy|deep-skip|shallow-skip|text-only-copy|fail
    warning-on-no-match=boolean warning-on-multiple-match=boolean
    typed=boolean|strict|lax|unspecified visibility=public|private|final`,
  ],
  namespace: ['instruction', 'name! select', CONTENT],
  'namespace-alias': ['declaration', 'stylesheet-prefix! result-prefix!'],
  'next-iteration': ['instruction', '', 'with-param*'],
  'next-match': ['instruction', '', '(with-param|fallback)*'],
  'non-matching-substring': ['part', '', CONTENT],
  number: [
    'instruction',
    `value select level=single|multiple|any count from format lang={language} ordinal
    start-at={integers} letter-value={alphabetic|traditional} grouping-separator grouping-size={decimal}`,
  ],
  'on-completion': ['part', 'select', CONTENT],
  'on-empty': ['instruction', 'select', CONTENT],
  'on-non-empty': ['instruction', 'select', CONTENT],
  otherwise: ['part', '', CONTENT],
  output: ['declaration', `name ${OUTPUT_ATTRIBUTES.replace(/[{}]/g, '')}`],
  'output-character': ['part', 'character!=char string!'],
  override: ['part', '', '(template|function|variable|param|attribute-set)*'],
  package: ['part', `${STYLESHEET} name package-version declared-modes=boolean`],
  param: ['declaration', 'name! select as required=boolean tunnel=boolean static=boolean', CONTENT],
  'perform-sort': ['instruction', 'select', 'sort+ content*'],
  'preserve-space': ['declaration', 'elements!'],
  'processing-instruction': ['instruction', 'name! select', CONTENT],
  'result-document': [
    'instruction',
    `format href output-version ${VALIDATION} ${OUTPUT_ATTRIBUTES}`,
    CONTENT,
  ],
  sequence: ['instruction', 'select', CONTENT],
  sort: ['part', `${ORDERING} stable={boolean}`, CONTENT],
  'source-document': [
    'instruction',
    `href! streamable=boolean use-accumulators ${VALIDATION}`,
    CONTENT,
  ],
  'strip-space': ['declaration', 'elements!'],
  stylesheet: ['part', STYLESHEET],
  template: [
    'declaration',
    `match name priority mode as ${VISIBILITY}`,
    'context-item? param* content*',
  ],
  text: ['instruction', 'disable-output-escaping=boolean', 'characters*'],
  transform: ['part', STYLESHEET],
  try: [
    'instruction',
    'select rollback-output=boolean',
    '(content|fallback)* catch (catch|fallback)*',
  ],
  'use-package': ['declaration', 'name! package-version', '(accept|override)*'],
  'value-of': ['instruction', 'select separator disable-output-escaping=boolean', CONTENT],
  variable: ['both', `name! select as static=boolean ${VISIBILITY}`, CONTENT],
  when: ['part', 'test!', CONTENT],
  'where-populated': ['instruction', '', CONTENT],
  'with-param': ['part', 'name! select as tunnel=boolean', CONTENT],
};

const ROLES = new Map(Object.entries(ELEMENTS).map(([name, entry]) => [name, entry?.[0]]));

export function roleOf(xsl: string): Role | undefined {
  return ROLES.get(xsl);
}

export function isInstruction(xsl: string): boolean {
  const role = roleOf(xsl);
  return role === 'instruction' || role === 'both';
}

export function isModuleRoot(xsl: string): boolean {
  return xsl === 'stylesheet' || xsl === 'transform' || xsl === 'package';
}
