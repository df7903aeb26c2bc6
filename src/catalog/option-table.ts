/** BaseX's options. An option's type is that of its default. docs/reference has their meanings. */

export type OptionValue = string | number | boolean;

export type OptionGroup = 'parsing' | 'adding' | 'indexing' | 'querying' | 'output' | 'global';

export interface OptionDefinition {
  readonly group: OptionGroup;
  readonly initial: OptionValue;
  readonly choices?: readonly string[];
}

const CHOICES = new Map([['parser', ['xml', 'html', 'json', 'csv', 'text', 'raw']]]);

const GROUPS: Record<OptionGroup, Record<string, OptionValue>> = {
  parsing: {
    parser: 'xml',
    chop: false,
    stripws: false,
    stripns: false,
    xinclude: true,
    csvparser: '',
    jsonparser: '',
    htmlparser: '',
    textparser: '',
    createfilter: '*.xml',
    addarchives: true,
    archivename: false,
    addraw: false,
    skipcorrupt: false,
    intparse: false,
    dtd: false,
    catfile: '',
    addcache: false,
    parseropt: '',
    htmlopt: '',
  },
  adding: {
    createonly: false,
    mainmem: false,
    autoflush: true,
  },
  indexing: {
    textindex: true,
    attrindex: true,
    tokenindex: false,
    ftindex: false,
    textinclude: '',
    attrinclude: '',
    tokeninclude: '',
    ftinclude: '',
    language: 'en',
    stemming: false,
    casesens: false,
    diacritics: false,
    stopwords: '',
    updindex: false,
    autooptimize: false,
    maxcats: 100,
    maxlen: 96,
    splitsize: 0,
  },
  querying: {
    bindings: '',
    mixupdates: false,
    defaultdb: false,
    withdb: true,
    lserror: 0,
    runquery: true,
    runs: 1,
    forcecreate: false,
    checkstrings: true,
    copynode: true,
    enforceindex: false,
    writeback: false,
    inlinelimit: 50,
    unrolllimit: 5,
    tailcalls: 256,
    wrapjava: 'some',
    indexsplitsize: 0,
    ftindexsplitsize: 0,
    pathindex: true,
  },
  output: {
    serialize: true,
    serializer: '',
    exporter: '',
    maxstat: 30,
    queryinfo: false,
    xmlplan: false,
    compplan: true,
    fullplan: false,
    dotplan: false,
    dotcompact: false,
  },
  global: {
    dbpath: '',
    repopath: '',
    debug: false,
    lang: 'English',
    langkeys: false,
    fairlock: false,
    globallock: false,
    cachetimeout: 3600,
    log: true,
    logmsgmaxlen: 1000,
    parallel: 1,
    timeout: 0,
  },
};

/** By name, in lower case. */
export const OPTIONS: ReadonlyMap<string, OptionDefinition> = new Map(
  (Object.keys(GROUPS) as OptionGroup[]).flatMap((group) =>
    Object.entries(GROUPS[group]).map(
      ([name, initial]) => [name, { group, initial, choices: CHOICES.get(name) }] as const,
    ),
  ),
);
