/** BaseX's options. An option's type is that of its default. */

export type OptionValue = string | number | boolean;

export type OptionGroup = 'parsing' | 'adding' | 'indexing' | 'querying' | 'output' | 'global';

export interface OptionDefinition {
  readonly group: OptionGroup;
  readonly initial: OptionValue;
  /** Absent if the option is accepted but means nothing in a browser. */
  readonly summary?: string;
  readonly choices?: readonly string[];
}

type Row = readonly [initial: OptionValue, summary?: string, choices?: readonly string[]];

const GROUPS: Record<OptionGroup, Record<string, Row>> = {
  parsing: {
    parser: ['xml', 'How input is read.', ['xml', 'html', 'json', 'csv', 'text', 'raw']],
    chop: [false, 'Trims text nodes and drops those that are then empty.'],
    stripws: [false, 'Drops text nodes that are only whitespace.'],
    stripns: [false, 'Drops namespaces.'],
    xinclude: [
      true,
      'Resolves `xi:include` in databases, and where the option `network` allows it.',
    ],
    csvparser: ['', 'Options of the CSV parser, such as `header=true,separator=tab`.'],
    jsonparser: ['', 'Options of the JSON parser.'],
    htmlparser: ['', 'Options of the HTML parser.'],
    textparser: ['', 'Options of the text parser.'],
    createfilter: ['*.xml', 'Which files of an archive are parsed.'],
    addarchives: [true, 'Unpacks archives.'],
    archivename: [false, "Puts an archive's name before the paths of its files."],
    addraw: [false, 'Keeps the other files of an archive as binary resources.'],
    skipcorrupt: [false, 'Leaves out malformed documents instead of failing.'],
    intparse: [false],
    dtd: [false],
    catfile: ['', 'The address of an OASIS catalog of external DTDs and entities.'],
    addcache: [false],
    parseropt: [''],
    htmlopt: [''],
  },
  adding: {
    createonly: [false, '`CREATE DB` does not open the database.'],
    mainmem: [false],
    autoflush: [true],
  },
  indexing: {
    textindex: [true, 'Off keeps the optimizer from building the text index.'],
    attrindex: [true, 'Off keeps the optimizer from building the attribute index.'],
    tokenindex: [false, 'Recorded; the token index is built when it is first useful.'],
    ftindex: [false, 'Recorded; the full-text index is built when it is first useful.'],
    textinclude: ['', 'The elements whose text `db:text` and `index:texts` see.'],
    attrinclude: ['', 'The attributes that `db:attribute` and `index:attributes` see.'],
    tokeninclude: ['', 'The attributes that `db:token` and `index:tokens` see.'],
    ftinclude: [''],
    language: ['en', 'The language of the full-text index.'],
    stemming: [false, 'The full-text index holds stems.'],
    casesens: [false, 'The full-text index tells cases apart.'],
    diacritics: [false, 'The full-text index keeps diacritics.'],
    stopwords: ['', 'Where the stop words of the full-text index are.'],
    updindex: [false],
    autooptimize: [false],
    maxcats: [100, 'How many distinct values of a name `index:facets` lists.'],
    maxlen: [96, 'The longest value that `index:facets` lists.'],
    splitsize: [0],
  },
  querying: {
    bindings: ['', 'Values of external variables, such as `$x=4,y=left`.'],
    mixupdates: [false, 'A query may both update and return a result.'],
    defaultdb: [false, '`fn:doc` and `fn:collection` look in the opened database first.'],
    withdb: [true, '`fn:doc` and `fn:collection` look in databases.'],
    lserror: [0, 'How many errors a fuzzy match allows; 0 lets the length decide.'],
    runquery: [true, 'Off makes `XQUERY` only compile its query.'],
    runs: [1],
    forcecreate: [false],
    checkstrings: [true],
    copynode: [true],
    enforceindex: [false],
    writeback: [false],
    inlinelimit: [50],
    unrolllimit: [5],
    tailcalls: [256],
    wrapjava: ['some'],
    indexsplitsize: [0],
    ftindexsplitsize: [0],
    pathindex: [true],
  },
  output: {
    serialize: [true, 'Off makes `XQUERY` print nothing.'],
    serializer: ['', 'Serialization parameters of results, such as `indent=yes`.'],
    exporter: ['', 'Serialization parameters of exported documents.'],
    maxstat: [30],
    queryinfo: [false],
    xmlplan: [false],
    compplan: [true],
    fullplan: [false],
    dotplan: [false],
    dotcompact: [false],
  },
  global: {
    dbpath: [''],
    repopath: [''],
    debug: [false],
    lang: ['English'],
    langkeys: [false],
    fairlock: [false],
    cachetimeout: [3600, "For how many seconds a job's cached result is kept."],
    log: [true],
    logmsgmaxlen: [1000, 'The longest message in the log.'],
    parallel: [1],
    timeout: [0],
  },
};

/** By name, in lower case. */
export const OPTIONS: ReadonlyMap<string, OptionDefinition> = new Map(
  (Object.keys(GROUPS) as OptionGroup[]).flatMap((group) =>
    Object.entries(GROUPS[group]).map(
      ([name, [initial, summary, choices]]) =>
        [name, { group, initial, summary, choices }] as const,
    ),
  ),
);
