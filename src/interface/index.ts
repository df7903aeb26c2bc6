/**
 * All that an extension may take from the core. In a worker, an extension's script is linked to
 * these exports when it starts, which is why it must be of the core's own release.
 */
export { contentTypeOf } from '../catalog/content-types.js';
export {
  databases,
  noSuchDatabase,
  openDatabase,
  type BackupSummary,
} from '../catalog/databases.js';
export { exportOperation, withDistinctPaths } from '../catalog/export.js';
export {
  bytesOfItem,
  documentTable,
  fileNameOf,
  isInline,
  looksLikeAddress,
  notFound,
  readInput,
} from '../catalog/inputs.js';
export {
  checkDatabaseName,
  directoryOf,
  isDatabaseName,
  normalizePath,
  resourcePath,
  splitAddress,
} from '../catalog/names.js';
export { INDEX_OPTIONS, type NewResource, type Operation } from '../catalog/operations.js';
export {
  checkOptionDeclaration,
  indexOptions,
  isOptionList,
  optionNames,
  optionsAt,
  optionValue,
  parseOption,
  unknownOption,
  type OptionValues,
} from '../catalog/options.js';
export {
  databaseProperties,
  propertyText,
  systemProperties,
  timestamp,
  type Section,
} from '../catalog/properties.js';
export { decodeValue, detachedValue, encodeValue } from '../catalog/stored-value.js';
export {
  needsStore,
  SERVICES_FOLDER,
  systemFiles,
  type SystemFiles,
} from '../catalog/system-files.js';
export { changeJob, readJob } from '../database/calls/change.js';
export { fileContentOf } from '../database/calls/feed.js';
export { databaseInfo } from '../database/calls/store.js';
export { changeGuards, planChanges, type ChangeGuard } from '../database/changes/plan-changes.js';
export { resourceChangesOf } from '../database/changes/resource-changes.js';
export { requireRights } from '../database/changes/rights.js';
export {
  Environment,
  requirePermission,
  resourceSources,
  storeEnvironment,
  type PendingWrites,
} from '../database/host/environment.js';
export type {
  Command,
  CommandArguments,
  CommandContext,
  Handlers,
  ScriptSettings,
  WorkerExtension,
} from '../database/host/extension.js';
export type { Host, Reader } from '../database/host/host.js';
export { installedModules } from '../database/host/installed-modules.js';
export { queryLocks, type HeldLocks } from '../database/host/query-locks.js';
export { asText, QueryRun, type Finish, type QueryHooks } from '../database/host/query-run.js';
export { commandSyntax, matchRecording, type MatchRecord } from '../database/host/result-aids.js';
export { SYSTEM_DATABASE, SystemDatabase } from '../database/host/system-database.js';
export { toWireNode } from '../database/host/wire-nodes.js';
export { editedDocuments, type Database } from '../database/model/database.js';
export {
  DocumentResource,
  FileResource,
  type DatabaseResource,
} from '../database/model/resources.js';
export { entryOf } from '../database/model/save.js';
export { checkVersion, pointIn, versionAt } from '../database/model/versions.js';
export type { Segment } from '../database/model/segment.js';
export type { Control, QueryRequest, RequestOf, Session } from '../database/protocol/calls.js';
export type { SearchRequest, WireHit } from '../database/protocol/search.js';
export type {
  Axis,
  Box,
  Chart,
  ChartKind,
  ChartPoint,
  ChartRequest,
  CheckRequest,
  Completions,
  DatabaseProperties,
  Destination,
  EditTarget,
  Facet,
  Facets,
  FieldInfo,
  FolderPage,
  FolderRequest,
  FolderRow,
  Mark,
  Marks,
  NamePath,
  NamespaceHint,
  NodeDescription,
  NodeEdit,
  NodeKey,
  PlanStep,
  Plot,
  PlotPoint,
  PlotRequest,
  QueryInfo,
  RecordChoice,
  RecordType,
  RecordTypes,
  Rectangle,
  ResourceRow,
  ResourcesRequest,
  RowPage,
  RowWindow,
  RunReport,
  RunRequest,
  Size,
  Source,
  SpellingHint,
  TablePage,
  TableRequest,
  TableRow,
  TextPage,
  TextPosition,
  TextRequest,
  TokenType,
  TreeDrawing,
  TreemapLayout,
  TreemapRequest,
  TreeRequest,
  UpdateHistory,
  UpdateSummary,
  ViewCall,
  ViewRequestOf,
  ViewRequests,
  ViewResponseOf,
  ViewStatus,
} from '../database/protocol/views.js';
export {
  controlled,
  withTimeout,
  type Job,
  type Plan,
  type Runner,
} from '../database/scheduling/job.js';
export { catalogName, latestBackup } from '../database/workspace/backups.js';
export type { Workspace } from '../database/workspace/workspace.js';
export type { EnginePart } from '../engine/extension-set.js';
export { didYouMean, editDistance, nearest } from '../errors/suggest.js';
export { isFailure, tick, tickForSlowStep, watched } from '../errors/watchdog.js';
export {
  located,
  XyliteError,
  type CallSite,
  type SourcePosition,
  type ValidationProblem,
} from '../errors/xylite-error.js';
export { BufferedParser } from '../formats/common/buffered-parser.js';
export {
  copyBytes,
  joinBytes,
  latin1,
  NO_BYTES,
  startsWithBytes,
} from '../formats/common/bytes.js';
export { childElements } from '../formats/common/child-elements.js';
export { isCorruption, withSkipAdvice } from '../formats/common/corruption.js';
export { crc32 } from '../formats/common/crc32.js';
export { declaredXmlEncoding, decodeAll, decodeText } from '../formats/common/decode.js';
export { encodeText, repertoireOf } from '../formats/common/encode.js';
export { createDecoder, encodingName } from '../formats/common/encodings.js';
export { characterReference } from '../formats/common/escape.js';
export type { FileLayout, Provenance } from '../formats/common/file-layout.js';
export { htmlSupport } from '../formats/common/html-support.js';
export { decodeKey, encodeKey, KeyNames } from '../formats/common/key-names.js';
export {
  DEFAULT_LIMITS,
  limitExceeded,
  resolveLimits,
  type Limits,
} from '../formats/common/limits.js';
export { LineCounter } from '../formats/common/line-counter.js';
export { NamespaceDeclarations } from '../formats/common/namespace-declarations.js';
export { indentAt, type Output } from '../formats/common/output.js';
export { parseWhole } from '../formats/common/parse-whole.js';
export { HEAD_LENGTH, type DocumentParser } from '../formats/common/text-input.js';
export {
  noPlaceFor,
  onlyElements,
  onlyRoot,
  onlyText,
  unwritableFile,
} from '../formats/common/unwritable.js';
export {
  describeCodePoint,
  findIllegalCharacter,
  normalizeLineEnds,
  replaceIllegalCharacters,
  withLegalCharacters,
  withoutByteOrderMark,
} from '../formats/common/xml-characters.js';
export { detectFormat, formatByName } from '../formats/detect.js';
export { documentInput } from '../formats/document-input.js';
export { fileSettings, hasOneRoot, writeFile, writesXml } from '../formats/export.js';
export { DEFAULT_LAYOUT, hasOwnFormat, writeAsItCame } from '../formats/file/write-file.js';
export {
  extensionOf,
  parserOptionReader,
  type DocumentOptions,
  type FormatReader,
} from '../formats/format-readers.js';
export { readJsonOptions, type JsonOptions } from '../formats/json/json-options.js';
export {
  isJsonNumber,
  notJson,
  type ContainerType,
  type JsonHandler,
  type ScalarType,
} from '../formats/json/json-parser.js';
export {
  basicJsonParser,
  ElementBuilder,
  jsonTreeParser,
  type JsonType,
} from '../formats/json/json-to-tree.js';
export { parseJsonValue } from '../formats/json/json-to-value.js';
export { JsonWriter } from '../formats/json/json-writer.js';
export { ElementReader, JSON_TYPES, writeBasicJson } from '../formats/json/tree-to-json.js';
export { load } from '../formats/load.js';
export type { Loaded } from '../formats/loaded.js';
export { basexLoadOptions } from '../formats/options/basex-options.js';
export type {
  Format,
  FormatOptions,
  LoadOptions,
  SiblingReader,
} from '../formats/options/load-options.js';
export { optionEntries, OptionReader } from '../formats/options/option-reader.js';
export { formatOptionString, parseOptionString } from '../formats/options/option-string.js';
export { Characters } from '../formats/serialize/characters.js';
export { EMPTY_IN_HTML5 } from '../formats/serialize/html-vocabulary.js';
export { jsonMappings } from '../formats/serialize/json-method.js';
export { withParameterDocument } from '../formats/serialize/parameter-document.js';
export {
  BASEX_PARAMETERS,
  checkParameter,
  normalizeParameter,
  STANDARD_PARAMETERS,
  type Parameters,
} from '../formats/serialize/parameters.js';
export {
  canonicalOutput,
  csvMethod,
  serialize,
  serializeNode,
} from '../formats/serialize/serialize.js';
export { formatCharacterMap, type Settings } from '../formats/serialize/settings.js';
export { hasUnescapedText, markUnescaped, textParts } from '../formats/serialize/unescaped-text.js';
export { unpackers, type ArchiveContext } from '../formats/unpacker.js';
export { entityFileWarning } from '../formats/unparsed.js';
export { parseXmlDocument, parseXmlFragment } from '../formats/xml/parse.js';
export { siblingPath } from '../formats/xml/siblings.js';
export { TagWriter } from '../formats/xml/tag-writer.js';
export { XmlParser } from '../formats/xml/xml-parser.js';
export {
  base64Of,
  binaryBytes,
  bytesOf,
  decodeString,
  encodeString,
} from '../functions/common/binary-values.js';
export { collationOf } from '../functions/common/collation-argument.js';
export { entryElements, writeEntry } from '../functions/common/entry-elements.js';
export { mergeOrder } from '../functions/common/merge-order.js';
export {
  booleanOption,
  choiceOption,
  integerOption,
  mapOption,
  numberOption,
  optionMap,
  readOptions,
  stringOption,
  type Options,
  type OptionType,
} from '../functions/common/options.js';
export {
  element,
  type Attributes,
  type Content,
  type Outline,
} from '../functions/common/outline.js';
export { parsing } from '../functions/common/parse-errors.js';
export { optionTexts, parserOptions } from '../functions/common/parser-options.js';
export { isAboutResource, unreadable } from '../functions/common/resource-errors.js';
export {
  absoluteUri,
  isXmlMediaType,
  loadResource,
  loadText,
  recoded,
  resolveResource,
  textOfResource,
} from '../functions/common/resources.js';
export { serializationOptions } from '../functions/common/serialization-options.js';
export { SeededRandom } from '../functions/common/seeded-random.js';
export { sortValues } from '../functions/common/sorting.js';
export {
  bareMediaType,
  headerValue,
  mediaTypeParameter,
  parseHeaders,
  transport,
  type Header,
  type HttpRequest,
  type HttpResponse,
  type Transport,
} from '../functions/common/transport.js';
export {
  optionsArgument,
  schedule as scheduleOperation,
} from '../functions/db/update-arguments.js';
export { timezoneMinutes } from '../functions/fn/dates.js';
export { showItem, traceItems } from '../functions/fn/diagnostics.js';
export { documentFunctions } from '../functions/fn/documents.js';
export { formatInteger } from '../functions/fn/formatting/format-integer.js';
export { declaredFormat } from '../functions/fn/formatting/format-number.js';
export { DEFAULT_DECIMAL_FORMAT } from '../functions/fn/formatting/number-picture.js';
export { offsetOf } from '../functions/fn/formatting/places.js';
export { foldLeft } from '../functions/fn/higher-order.js';
export { fallbackOption } from '../functions/fn/json.js';
export { namespacesOf } from '../functions/fn/nodes.js';
export { coreLibrary } from '../functions/library.js';
export { analyzeString } from '../functions/regex/analyze.js';
export { compileRegex, type Regex } from '../functions/regex/regex.js';
export { replaceMatches } from '../functions/regex/replacement.js';
export { LOOKAROUND_FLAG } from '../functions/regex/translate.js';
export { standardLibrary } from '../functions/standard-library.js';
export { buildIndex, countEntries, type ValueIndexKind } from '../indexes/entries.js';
export { fullTextIndexer } from '../indexes/full-text-indexer.js';
export { includedRows } from '../indexes/include-options.js';
export {
  isLeaf,
  pathSummary,
  type NameStatistics,
  type Path,
  type PathSummary,
} from '../indexes/path-summary.js';
export { ANY_PARENT, popRows, selectRows, type RowRange } from '../indexes/selection.js';
export { keepsIndex } from '../indexes/settings.js';
export { freeValueIndexes } from '../indexes/value-index.js';
export type { ValueStatistics } from '../indexes/value-statistics.js';
export { ExtensionPoint } from '../registry/extension-point.js';
export { extensionAdvice, missingExtension, requireFrom } from '../registry/missing-extension.js';
export { applyEdits } from '../table/apply-edits.js';
export { copyTree } from '../table/copy-tree.js';
export { isSplice, type EditStep, type TableEdit } from '../table/edit.js';
export { EditWriter } from '../table/edit-writer.js';
export {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  KIND_NAMES,
  NAMESPACE,
  PROCESSING_INSTRUCTION,
  TEXT,
  type NodeKind,
} from '../table/kinds.js';
export {
  COMMENT_NAME,
  detached,
  names,
  TEXT_NAME,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  type NameId,
  type NodeName,
} from '../table/names.js';
export { inScopeBindings, inScopeNamespaces, NamespaceScope } from '../table/namespaces.js';
export { nodeId, rowOfId } from '../table/node-ids.js';
export type { IndexKind, NamespaceBinding, NodeTable, Pre } from '../table/node-table.js';
export { changeSince, trackVersion } from '../table/recent-moves.js';
export type { RowMap } from '../table/row-map.js';
export { lowerBound, searchAhead } from '../table/search.js';
export { TableBuilder } from '../table/table-builder.js';
export { LooseText, PackedText } from '../table/text-store.js';
export { cloneTable, rootsOf } from '../table/tree-edits.js';
export { XArray } from '../xdm/array.js';
export { calculate, type ArithmeticOperator } from '../xdm/atomic/arithmetic.js';
export {
  atomicTypeOf,
  QName,
  stringOf,
  TypedInteger,
  TypedString,
  Untyped,
  type Atomic,
  type Integer,
} from '../xdm/atomic/atomic.js';
export { Binary, encodeBase64, encodeHex } from '../xdm/atomic/binary.js';
export { quoted } from '../xdm/atomic/cast-errors.js';
export { cast, castable } from '../xdm/atomic/cast.js';
export { CODEPOINT, CODEPOINT_URI, compareCodepoints } from '../xdm/atomic/codepoint-collation.js';
export { resolveCollation, type Collation } from '../xdm/atomic/collation.js';
export {
  compareForOrder,
  compareGeneral,
  compareValues,
  sameValue,
  satisfies,
  textOf,
  type Comparison,
} from '../xdm/atomic/compare.js';
export { DateTime } from '../xdm/atomic/date-time.js';
export { Decimal } from '../xdm/atomic/decimal.js';
export { DistinctValues } from '../xdm/atomic/distinct.js';
export { Duration } from '../xdm/atomic/duration.js';
export { formatDouble, tryParseDouble } from '../xdm/atomic/floating-text.js';
export { integerOf, modIntegers } from '../xdm/atomic/integer.js';
export {
  collapseWhitespace,
  isAllWhitespace,
  isNCName,
  isXmlChar,
  splitOnWhitespace,
  splitQName,
  trimWhitespace,
} from '../xdm/atomic/lexical.js';
export { memoized } from '../xdm/atomic/memoized.js';
export {
  compareDoubles,
  isFloating,
  isNaNValue,
  isNumeric,
  toDecimal,
  toDouble,
  toShortestDecimal,
  XsDouble,
  XsFloat,
  type Numeric,
} from '../xdm/atomic/numeric.js';
export { implicitTimezone } from '../xdm/atomic/timezone.js';
export { atomicTypes, xs, type AtomicType } from '../xdm/atomic/types.js';
export { isAbsoluteUri, isValidUri, percentEncode, resolveUri } from '../xdm/atomic/uri.js';
export {
  atomize,
  describeValue,
  effectiveBooleanValue,
  isAtomic,
  stringValueOf,
} from '../xdm/atomize.js';
export { attributeValue } from '../xdm/attribute-value.js';
export { baseUriOf, documentUriOf } from '../xdm/base-uri.js';
export { deepEqual, sameTrees, type NodeEquality } from '../xdm/deep-equal.js';
export { inDocumentOrder } from '../xdm/document-order.js';
export { FunctionItem, FunctionWrapper, type Annotation } from '../xdm/function-item.js';
export { mapNestedItems } from '../xdm/map-nested-items.js';
export { MapBuilder, XMap } from '../xdm/map.js';
export {
  ARRAY_NAMESPACE,
  ERROR_NAMESPACE,
  FN_NAMESPACE,
  MAP_NAMESPACE,
  MATH_NAMESPACE,
  MODULE_NAMESPACES,
  PREDECLARED_NAMESPACES,
  XQUERY_NAMESPACE,
  XS_NAMESPACE,
  XSI_NAMESPACE,
} from '../xdm/namespace-uris.js';
export { NodeRows, nodesAt } from '../xdm/node-rows.js';
export { matchesNodeTest, RowTest } from '../xdm/node-test.js';
export { compareDocumentOrder, XNode } from '../xdm/node.js';
export { errorName, RaisedError } from '../xdm/raised-error.js';
export { rowStack } from '../xdm/row-stack.js';
export { concatenate } from '../xdm/sequence-concat.js';
export {
  ANY_ITEM,
  ANY_NODE,
  ANY_SEQUENCE,
  atomicItem,
  EMPTY_SEQUENCE,
  one,
  optional,
  zeroOrMore,
  type FunctionSignature,
  type ItemType,
  type NodeTest,
  type Refinement,
  type SequenceType,
} from '../xdm/sequence-type.js';
export {
  appendItems,
  firstItem,
  IntegerRange,
  isMany,
  itemAt,
  lengthOf,
  sequenceOf,
  sliceOf,
  toArray,
  type Item,
  type Sequence,
} from '../xdm/sequence.js';
export { checkLength } from '../xdm/size-limits.js';
export {
  acceptsAnything,
  isItemSubtype,
  isSubtype,
  itemTypeToString,
  matchesItemType,
  matchesType,
  typeToString,
} from '../xdm/type-match.js';
export { addedRules } from '../xquery/check/added-rules.js';
export { checkAnnotations, RESERVED_NAMESPACES } from '../xquery/check/annotations.js';
export {
  checkCall,
  checkInlineFunction,
  functionName,
  standardCall,
} from '../xquery/check/calls.js';
export { checkDecimalFormat } from '../xquery/check/decimal-formats.js';
export { inferEffects } from '../xquery/check/effects.js';
export { checkExpr } from '../xquery/check/expressions.js';
export { requireDistinct, type ClauseList } from '../xquery/check/flwor.js';
export {
  fullTextChecker,
  type FullTextChecker,
  type FullTextHost,
} from '../xquery/check/full-text-checker.js';
export { LexicalScope, type Surroundings } from '../xquery/check/lexical-scope.js';
export { NameResolver, START } from '../xquery/check/names.js';
export {
  checkItemType,
  checkNodeTest,
  checkSequenceType,
  findCastTarget,
} from '../xquery/check/types.js';
export { isBelow, PERMISSIONS, type Caller, type Permission } from '../xquery/context/access.js';
export {
  ContextKey,
  DEFAULT_WORD_LIST,
  DynamicContext,
  RESOLVED,
  type ModuleSource,
  type Resolver,
  type Resource,
} from '../xquery/context/dynamic-context.js';
export {
  asXyliteError,
  guarded,
  isCatchable,
  isExhaustion,
  isStackOverflow,
  markUncatchable,
} from '../xquery/context/guarded.js';
export { Journal } from '../xquery/context/journal/journal.js';
export { FunctionLibrary, readType } from '../xquery/library.js';
export { optimizerOf } from '../xquery/optimize/optimize.js';
export {
  coerced,
  isEmptyLiteral,
  literal,
  reference,
  variableFor,
  variableOfType,
} from '../xquery/plan/build.js';
export {
  builtin,
  contextual,
  drafts,
  type Builtin,
  type BuiltinTraits,
  type Call,
} from '../xquery/plan/builtin.js';
export { explanationOf } from '../xquery/explain.js';
export { callHeight } from '../xquery/plan/call-height.js';
export type { LetClause } from '../xquery/plan/clause.js';
export {
  bodyToRun,
  type CheckedModule,
  type GlobalVariable,
  type Program,
  type UserFunction,
  type Variable,
} from '../xquery/plan/declarations.js';
export {
  ACTS,
  ANY_EFFECT,
  CONSTRUCTS,
  freeVariables,
  has,
  HAS_EFFECT,
  mayBePositional,
  USES_FOCUS,
} from '../xquery/plan/dependencies.js';
export type {
  BuiltinCall,
  Custom,
  CustomOperation,
  Expr,
  FullText,
  VariableReference,
} from '../xquery/plan/expr.js';
export type {
  BoundsPlan,
  ContainsPlan,
  FilterPlan,
  FullTextPlan,
  MatchOptionsPlan,
  SelectionPlan,
} from '../xquery/plan/full-text.js';
export type {
  CallTypes,
  FunctionLookup,
  LibraryFunction,
  Parameter,
} from '../xquery/plan/library.js';
export { ModuleScope } from '../xquery/plan/module-scope.js';
export { mapOperands, NEW_FOCUS, REPEATED } from '../xquery/plan/operands.js';
export type { QueryOptions } from '../xquery/plan/query-options.js';
export type { RunningProgram } from '../xquery/plan/running-program.js';
export type { DecimalFormatProperties, StaticContext } from '../xquery/plan/static-context.js';
export { typeOf } from '../xquery/plan/static-type.js';
export {
  ANY_ARRAY,
  ANY_MAP,
  atomizedType,
  BOOLEAN,
  eitherType,
  INTEGER,
  isOfAtomicType,
} from '../xquery/plan/type-algebra.js';
export { compileQuery, type CompiledQuery } from '../xquery/query.js';
export { tailCall } from '../xquery/run/base/call-stack.js';
export {
  Frame,
  newSlots,
  type Compiler,
  type Condition,
  type Evaluator,
} from '../xquery/run/base/compiler.js';
export {
  atomicConverter,
  convertAtomic,
  converterTo,
  requireType,
  typeError,
  type Converter,
} from '../xquery/run/base/convert.js';
export type { CustomCode } from '../xquery/run/base/custom-code.js';
export { isolated, unrepeated } from '../xquery/run/base/deep-calls.js';
export { fullTextCompiler, type Candidates } from '../xquery/run/base/full-text-compiler.js';
export { Operand } from '../xquery/run/base/operand.js';
export type { Routine } from '../xquery/run/base/routine.js';
export { ClosureItem, PartialFunction } from '../xquery/run/calls/function-items.js';
export { produceFlwor } from '../xquery/run/flwor/flwor.js';
export { sortedIndexes, type SortOrder } from '../xquery/run/flwor/sorting.js';
export { WALKS } from '../xquery/run/paths/axes.js';
export { Runtime } from '../xquery/run/runtime.js';
export { addedSyntax, type AddedSyntax } from '../xquery/syntax/additions.js';
export type * as Ast from '../xquery/syntax/ast.js';
export type {
  StopWordList,
  TextUnit,
  ThesaurusReference,
  WordsMode,
} from '../xquery/syntax/ast/full-text.js';
export type { Import } from '../xquery/syntax/ast/modules.js';
export { parseEnclosed, parseExpression, parseSingle } from '../xquery/syntax/expressions.js';
export { parseLiteral, parseString } from '../xquery/syntax/literals.js';
export {
  characterAfterName,
  parseName,
  parseNameTest,
  parseNcName,
} from '../xquery/syntax/names.js';
export { parseArrowTarget, parseRight, type Operator } from '../xquery/syntax/operators.js';
export { parseModule } from '../xquery/syntax/parse.js';
export { parseAxis, parsePredicates } from '../xquery/syntax/paths.js';
export {
  parseArguments,
  parseParameters,
  parsePrimary,
  plainCall,
} from '../xquery/syntax/primaries.js';
export { parseValue } from '../xquery/syntax/prolog.js';
export { Scanner } from '../xquery/syntax/scanner.js';
export {
  parseAnnotations,
  parseItemType,
  parseKindTest,
  parseType,
  parseTypeDeclaration,
  parseTypedVariable,
  parseVariable,
} from '../xquery/syntax/types.js';
export { TreeWriter } from '../xquery/trees/tree-writer.js';
export { pendingUpdates, PendingUpdates } from '../xquery/update/pending-updates.js';
