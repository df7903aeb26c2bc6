/**
 * What a view may ask about a database. Each answer holds only what fits the screen. The worker
 * keeps the rest for each set of linked views: the last result, the selection and the filter.
 */
import type { Limits, QueryRequest } from './calls.js';
import type { EditingRequests } from './editing.js';

export type * from './editing.js';

export interface ViewRequests extends EditingRequests {
  /** Runs a query or a script and keeps its result. A failure keeps the previous one. */
  run(request: RunRequest): RunReport;
  /** Forgets the result. */
  clear(request: NoParameters): ViewStatus;
  status(request: NoParameters): ViewStatus;
  /** Rejects with the first static error, and runs nothing. */
  check(request: CheckRequest): { updating: boolean };
  completions(request: NoParameters): Completions;
  /** How the last query ran, if it succeeded. */
  info(request: NoParameters): QueryInfo | undefined;
  properties(request: NoParameters): DatabaseProperties;
  select(request: { readonly key?: NodeKey; readonly toggle?: boolean }): ViewStatus;
  /** Changes what the views show. */
  navigate(request: { readonly to: Destination }): ViewStatus;
  describe(request: { readonly key: NodeKey }): NodeDescription | undefined;

  text(request: TextRequest): TextPage;
  /** The whole result, serialized. */
  download(request: { readonly forClipboard?: boolean }): { blob: Blob; extension: string };
  treemap(request: TreemapRequest): Box[];
  tree(request: TreeRequest): TreeDrawing;
  folder(request: FolderRequest): FolderPage;
  table(request: TableRequest & RowWindow): TablePage;
  tableCsv(request: TableRequest): Blob;
  plot(request: PlotRequest): Plot;
  selectInPlot(request: PlotRequest & { readonly region: Rectangle }): ViewStatus;
  facets(request: RecordChoice): Facets;
  /** The database's resources as sorted folders. */
  resources(request: ResourcesRequest): RowPage<ResourceRow>;
  /** The result as a chart. It needs the extension `charts`. */
  chart(request: ChartRequest): Chart;
  /** Frees what the worker keeps. */
  close(request: NoParameters): void;
}

export type ViewRequestOf<Name extends keyof ViewRequests> = Parameters<ViewRequests[Name]>[0];
export type ViewResponseOf<Name extends keyof ViewRequests> = ReturnType<ViewRequests[Name]>;
export type NoParameters = Record<string, never>;

/** One request on its way to the worker. */
export interface ViewCall
  extends Limits, Pick<QueryRequest, 'variables' | 'namespaces' | 'serialization'> {
  /** Tells one set of linked views from another. */
  readonly views: number;
  readonly database?: string;
  readonly name: keyof ViewRequests;
  readonly request: unknown;
}

/** A node's number among all nodes of the database. It holds until the store changes. */
export type NodeKey = number;

/** How a node, or one below it, relates to the result or to the selection. */
export type Mark = 'self' | 'inside' | undefined;

export interface Marks {
  readonly hit: Mark;
  readonly selected: Mark;
}

export type Language = 'xquery' | 'search' | 'commands' | 'xml';

export interface Source {
  readonly text: string;
  readonly language: Language;
  /** What a query finds by name beside the stored resources: modules, documents and other texts. */
  readonly files?: readonly SourceFile[];
}

export interface SourceFile {
  readonly name: string;
  readonly text: string;
  /** Of a library module, which an import without a location then finds. */
  readonly namespace?: string;
}

export interface CheckRequest extends Source {
  /** Only parses a query or a library module, and looks up none of its names. */
  readonly syntaxOnly?: boolean;
}

export interface RunRequest extends Source {
  /** Rejects an updating query with `xylite:updating` instead of running it. */
  readonly readOnly?: boolean;
}

export interface RunReport {
  readonly status: ViewStatus;
  readonly updating: boolean;
  readonly milliseconds: number;
  readonly traces: readonly string[];
  /** After commands, the database that they left open. */
  readonly opened?: string;
  readonly namespaceHint?: NamespaceHint;
  readonly spellingHint?: SpellingHint;
}

/** A query found nothing, and names an element that exists only in a namespace. */
export interface NamespaceHint {
  readonly name: string;
  readonly uri: string;
  /** The query with `*:` before such names. */
  readonly withWildcards: string;
  /** The query with a prefix before such names, and its declaration. */
  readonly withDeclaration: string;
}

/** A query found nothing, and has a name that the database lacks. */
export interface SpellingHint {
  readonly name: string;
  readonly suggestion: string;
  /** The query with the suggestion in the name's place. */
  readonly withSuggestion: string;
}

export interface ViewStatus {
  /** Absent without a result. */
  readonly items?: number;
  /** The store has changed under a result that holds its nodes, so the result is gone. */
  readonly stale: boolean;
  readonly documents: number;
  /** How many nodes of the database are in the result. */
  readonly hits: number;
  readonly selected: number;
  readonly firstSelected?: NodeDescription;
  /** How many nodes the views are limited to; absent when they show the whole database. */
  readonly filtered?: number;
  /** The way down to the one node that the views are limited to. */
  readonly trail: readonly { readonly key: NodeKey; readonly label: string }[];
  readonly canGoBack: boolean;
  readonly canGoForward: boolean;
}

export type Destination = NodeKey | 'hits' | 'selection' | 'up' | 'root' | 'back' | 'forward';

export interface NodeDescription {
  readonly key: NodeKey;
  readonly name: string;
  readonly caption: string;
  readonly resource: string;
  /** A path expression that finds the node in its document. */
  readonly path: string;
  /** Its first attributes and simple children, as names and values. */
  readonly details: readonly (readonly [string, string])[];
}

export interface Completions {
  readonly functions: readonly string[];
  readonly commands: readonly string[];
  readonly elements: readonly string[];
  readonly attributes: readonly string[];
  /** From the other names of some functions to those in their signatures. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** The database's first 10,000 distinct paths, each after its parent. */
  readonly paths?: readonly NamePath[];
}

/** The elements or attributes that have the same names on their way from the document. */
export interface NamePath {
  /** The index of the path that this one continues, or -1 for a document's element. */
  readonly parent: number;
  readonly isAttribute: boolean;
  readonly uri: string;
  readonly prefix: string;
  readonly local: string;
}

export interface PlanStep {
  readonly label: string;
  readonly children: readonly PlanStep[];
}

export interface QueryInfo {
  /** The XQuery that ran, which for a keyword search is its translation. */
  readonly query: string;
  /** In milliseconds. */
  readonly times: Readonly<Record<'parse' | 'check' | 'optimize' | 'run', number>>;
  readonly rewrites: readonly { readonly name: string; readonly line: number }[];
  readonly indexes: readonly string[];
  /** The plan as the query is written and as it runs, cut short if it is very large. */
  readonly written: PlanStep;
  readonly optimized: PlanStep;
}

export interface DatabaseProperties {
  readonly documents: number;
  readonly nodes: number;
  readonly created: Date;
  readonly indexes: readonly {
    readonly kind: 'text' | 'attribute' | 'token' | 'fulltext';
    /** Queries neither use nor build a dropped index. */
    readonly dropped: boolean;
  }[];
}

export interface TextPosition {
  readonly item: number;
  /** Characters into the item's text. */
  readonly offset: number;
}

export interface TextRequest {
  readonly source: 'result' | 'database';
  readonly from: TextPosition;
  /** Asks for the page that ends at `from`. */
  readonly backwards?: boolean;
  /** Asks for the page with the first selected node or hit, if this one lacks it. */
  readonly reveal?: 'selection' | 'hits';
  readonly indent: boolean;
}

export type TokenType = 'tag' | 'attribute' | 'string' | 'comment' | 'number' | 'match';

export interface TextRange {
  readonly from: number;
  readonly to: number;
}

export interface TextPage {
  readonly text: string;
  readonly items: number;
  readonly from: TextPosition;
  /** The last item with text on this page. */
  readonly lastItem: number;
  readonly next?: TextPosition;
  /** Where each item starts that starts on this page. */
  readonly starts: readonly { readonly item: number; readonly at: number }[];
  /** For each type, the start and end of its tokens in turn, ascending. */
  readonly tokens: Readonly<Record<TokenType, readonly number[]>>;
  /** The stored nodes on the page, outer ones first. */
  readonly nodes: readonly (TextRange & Marks & { readonly key: NodeKey })[];
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rectangle extends Size {
  readonly x: number;
  readonly y: number;
}

/** A node on a canvas, or a run of `count` nodes that are too small to tell apart. */
export interface Box extends Rectangle, Marks {
  readonly key: NodeKey;
  readonly count: number;
  readonly depth: number;
  /** The index of the box around or above it, which comes earlier in the list; or -1. */
  readonly parent: number;
  readonly name: string;
  readonly caption: string;
  /** Whether the caption is the node's text, rather than a name that it has. */
  readonly isText: boolean;
}

export type TreemapLayout = 'squarified' | 'split' | 'strips' | 'slices';

export interface TreemapRequest extends Size {
  readonly layout: TreemapLayout;
  readonly weight: 'nodes' | 'text';
}

export interface TreeRequest extends Size {
  /** The whole tree is `zoom` times as wide as the screen, which starts `offset` pixels in. */
  readonly zoom: number;
  readonly offset: number;
}

export interface TreeDrawing {
  readonly boxes: Box[];
  /** For each depth, the element names that take the most room there. */
  readonly levels: readonly (readonly string[])[];
  /** Whether there are levels below those that fit. */
  readonly cut: boolean;
}

export interface RowWindow {
  readonly start: number;
  readonly count: number;
  /** Asks for the index of the first selected row, or of the first hit. */
  readonly reveal?: 'selection' | 'hits';
}

export interface RowPage<Row> {
  readonly total: number;
  readonly start: number;
  readonly rows: readonly Row[];
  readonly revealed?: number;
}

export interface FolderRequest extends RowWindow {
  /** A node to open or close first. */
  readonly toggle?: NodeKey;
}

export interface FolderRow extends Marks {
  readonly key: NodeKey;
  readonly depth: number;
  /** The index of the parent's row; for an outermost row, its own. */
  readonly parentRow: number;
  readonly kind: 'document' | 'element' | 'text' | 'comment';
  readonly name: string;
  readonly attributes: readonly (readonly [string, string])[];
  readonly text: string;
  /** Absent for a node that cannot be opened. */
  readonly open?: boolean;
}

export type FolderPage = RowPage<FolderRow>;

export interface RecordChoice {
  /** The `step` of a record type; without it, the worker picks the likeliest. */
  readonly record?: string;
}

/** The elements of one name, seen as the rows of a table. */
export interface RecordType {
  /** A name test that matches them. */
  readonly step: string;
  readonly label: string;
  readonly count: number;
}

export interface RecordTypes {
  readonly records: readonly RecordType[];
  readonly record?: string;
}

export interface FieldInfo {
  /** A relative expression that gives the field's values for a record. */
  readonly path: string;
  readonly label: string;
  readonly type: 'number' | 'category' | 'text';
  /** The length of a long value, in characters. */
  readonly length: number;
  /** That of the longest. */
  readonly longest?: number;
}

/** The record `$result` is the last result, whatever it consists of. */
export interface TableRequest extends RecordChoice {
  readonly sort?: { readonly path: string; readonly descending: boolean };
}

export interface TableRow extends Marks {
  /** Absent in a row of the result that is no node of the database. */
  readonly key?: NodeKey;
  readonly cells: readonly string[];
  /** The indexes of the cells that hold a hit. */
  readonly hitCells: readonly number[];
}

export interface TablePage extends RowPage<TableRow>, RecordTypes {
  readonly fields: readonly FieldInfo[];
}

export interface AxisChoice {
  readonly path?: string;
  readonly logarithmic?: boolean;
}

export interface PlotRequest extends RecordChoice, Size {
  readonly x: AxisChoice;
  readonly y: AxisChoice;
}

export interface Axis {
  readonly path: string;
  readonly label: string;
  /** Absent where a logarithmic scale is not possible. */
  readonly logarithmic?: boolean;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
}

/** Coordinates run from 0 to 1. Records that would cover each other share a point. */
export interface PlotPoint {
  readonly x: number;
  readonly y: number;
  key: NodeKey;
  count: number;
  hit: boolean;
  selected: boolean;
}

export interface Plot extends RecordTypes {
  readonly fields: readonly FieldInfo[];
  readonly axes?: { readonly x: Axis; readonly y: Axis };
  readonly points: readonly PlotPoint[];
  /** Records without a value on one of the axes. */
  readonly missing: number;
}

export interface Facet extends FieldInfo {
  /** Whether a record may have several values. */
  readonly repeats: boolean;
  /** Whether some values are empty, which a comparison with a number would trip over. */
  readonly hasBlanks: boolean;
  readonly categories?: readonly { readonly value: string; readonly count: number }[];
  /** Ascending values for a slider to stop at, from the least to the greatest. */
  readonly stops?: readonly number[];
}

export interface Facets extends RecordTypes {
  readonly facets: readonly Facet[];
}

export interface ResourcesRequest extends RowWindow {
  /** Only paths that contain this, in any case. */
  readonly filter: string;
  /** The folders that the user has opened or closed. The others are open if the list is short. */
  readonly folders: ReadonlyMap<string, boolean>;
}

export interface ResourceRow {
  readonly path: string;
  readonly name: string;
  readonly depth: number;
  readonly type: 'folder' | 'xml' | 'binary' | 'value';
  /** A folder's resources, a document's nodes, or else bytes. */
  readonly size: number;
  readonly open?: boolean;
}

export type ChartKind = 'bars' | 'line' | 'points';

/** The worker makes the choices that are left out. `x` and `y` are paths of fields. */
export interface ChartRequest extends Size {
  readonly kind?: ChartKind;
  readonly x?: string;
  /** One for each series. With none, bars and lines count the rows. */
  readonly y?: readonly string[];
}

/** Coordinates run from 0 to 1. */
export interface ChartPoint {
  readonly x: number;
  readonly y: number;
  readonly label: string;
  readonly value: number;
}

export interface Chart {
  readonly kind: ChartKind;
  readonly fields: readonly FieldInfo[];
  /** Absent if there is nothing to draw. */
  readonly axes?: { readonly x: Axis; readonly y: Axis };
  readonly series: readonly {
    readonly path: string;
    readonly label: string;
    readonly points: readonly ChartPoint[];
  }[];
  /** Where bars start. */
  readonly zero: number;
  /** The groups of rows with one x, and how many of them are drawn. */
  readonly groups: number;
  readonly shown: number;
  /** Whether a bar or a point of a line stands for several rows. */
  readonly isSummed: boolean;
}
