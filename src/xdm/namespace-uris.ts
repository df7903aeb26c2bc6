import { XML_NAMESPACE } from '../table/names.js';

export const FN_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';
export const MAP_NAMESPACE = `${FN_NAMESPACE}/map`;
export const ARRAY_NAMESPACE = `${FN_NAMESPACE}/array`;
export const MATH_NAMESPACE = `${FN_NAMESPACE}/math`;
export const XS_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
export const ERROR_NAMESPACE = 'http://www.w3.org/2005/xqt-errors';
const LOCAL_NAMESPACE = 'http://www.w3.org/2005/xquery-local-functions';
export const OUTPUT_NAMESPACE = 'http://www.w3.org/2010/xslt-xquery-serialization';
/** Of unprefixed annotations and options. */
export const XQUERY_NAMESPACE = 'http://www.w3.org/2012/xquery';
export const BASEX_NAMESPACE = 'http://basex.org';
const XYLITE_NAMESPACE = 'urn:xylite';

/** The prefixes that every query may use. */
export const STANDARD_NAMESPACES: ReadonlyMap<string, string> = new Map([
  ['xml', XML_NAMESPACE],
  ['xs', XS_NAMESPACE],
  ['xsi', XSI_NAMESPACE],
  ['fn', FN_NAMESPACE],
  ['local', LOCAL_NAMESPACE],
  ['map', MAP_NAMESPACE],
  ['array', ARRAY_NAMESPACE],
  ['math', MATH_NAMESPACE],
  ['err', ERROR_NAMESPACE],
]);

/** BaseX's modules that need a server, a file system or a Java library. */
export const MISSING_MODULES = 'ws'.split(' ');

const BASEX_MODULES = `admin archive cache client convert csv db fetch ft hash hof html index input
  inspect job jobs json lazy out perm proc prof random repo session sessions sql store stream string
  strings unit update user util validate web xquery xslt`;

const EXPATH_MODULES = new Map([
  ['bin', 'binary'],
  ['crypto', 'crypto'],
  ['file', 'file'],
  ['geo', 'geo'],
  ['http', 'http-client'],
  ['zip', 'zip'],
  ['experr', 'error'],
  ['pkg', 'pkg'],
]);

/** The prefixes that BaseX predeclares besides; `strict` leaves them out. */
export const MODULE_NAMESPACES: ReadonlyMap<string, string> = new Map([
  ...[...BASEX_MODULES.split(/\s+/), ...MISSING_MODULES].map(
    (prefix) => [prefix, `http://basex.org/modules/${prefix}`] as const,
  ),
  ...[...EXPATH_MODULES].map(([prefix, path]) => [prefix, `http://expath.org/ns/${path}`] as const),
  ['request', 'http://exquery.org/ns/request'],
  ['rest', 'http://exquery.org/ns/restxq'],
  ['output', OUTPUT_NAMESPACE],
  ['basex', BASEX_NAMESPACE],
  ['query', `${BASEX_NAMESPACE}/query`],
  ['xylite', XYLITE_NAMESPACE],
]);

export const PREDECLARED_NAMESPACES: ReadonlyMap<string, string> = new Map([
  ...STANDARD_NAMESPACES,
  ...MODULE_NAMESPACES,
]);
