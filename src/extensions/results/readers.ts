/** The requests that only read. To add one, declare it in `ViewRequests` and give it a reader. */
import {
  commandSyntax,
  ExtensionPoint,
  missingExtension,
  parseModule,
  parseXmlDocument,
  requireFrom,
  XyliteError,
  type CheckRequest,
  type Database,
  type Host,
  type Reader,
  type ViewCall,
  type ViewRequestOf,
  type ViewRequests,
  type ViewResponseOf,
} from '../../interface/index.js';
import { completionsOf } from './completions.js';
import { describe } from './describe.js';
import { isUnknownPrefix, withPrefixAdvice } from './hints.js';
import { queryRequest } from './run.js';
import type { Scene } from './scene.js';
import { originOf } from './source-files.js';
import { resultFile, textPage } from './text.js';
import type { ViewState } from './view-state.js';

/** The requests that are for `viewHandlers`, and their extensions. */
const HANDLED_BY = {
  chart: 'charts',
  editTarget: 'editing',
  edit: 'editing',
  updates: 'editing',
  undo: 'editing',
};

/** A view state that is up to date with the store. */
export interface Present {
  readonly host: Host;
  readonly call: ViewCall;
  readonly reader: Reader;
  readonly database: Database | undefined;
  readonly state: ViewState;
  readonly scene: Scene;
}

type Reading = Exclude<keyof ViewRequests, 'run' | 'close' | keyof typeof HANDLED_BY>;
type Readers<Names extends Reading> = {
  readonly [Name in Names]: (
    present: Present,
    request: ViewRequestOf<Name>,
  ) => ViewResponseOf<Name>;
};

/** The requests that the extension `views` answers. */
const OF_VIEWS = [
  'info',
  'properties',
  'treemap',
  'tree',
  'folder',
  'table',
  'tableCsv',
  'plot',
  'selectInPlot',
  'facets',
  'resources',
] as const;

type OfViews = (typeof OF_VIEWS)[number];
export type ViewReaders = Readers<OfViews>;

export const viewReaders = new ExtensionPoint<ViewReaders>();

const readers: Readers<Exclude<Reading, OfViews>> = {
  status: ({ state }) => state.status(),
  clear: ({ state }) => state.status(),
  select({ state }, { key, toggle = false }) {
    state.select(key, toggle);
    return state.status();
  },
  navigate({ state }, { to }) {
    state.navigate(to);
    return state.status();
  },
  check(present, request) {
    const { host } = present;
    const { text, language } = request;
    if (language === 'xquery') return { updating: checkQuery(present, request) };
    if (language === 'commands')
      requireFrom(commandSyntax, 'commands', 'A command').parse(host, text);
    if (language === 'xml') parseXmlDocument(text);
    return { updating: false };
  },
  completions: ({ host, scene }) => completionsOf(host.extensions, scene),
  describe: ({ scene: { forest } }, { key }) =>
    forest.has(key) ? describe(forest, key) : undefined,
  text: ({ scene, state }, request) => textPage(scene, state.result, request),
  download: ({ state }, { forClipboard }) => resultFile(state.result, forClipboard),
};

/** Tells whether the query updates. */
function checkQuery({ reader, call, scene }: Present, request: CheckRequest): boolean {
  if (request.syntaxOnly) {
    parseModule(request.text);
    return false;
  }
  try {
    return reader.compile(queryRequest(call, request.text), originOf(request)).updating;
  } catch (error) {
    throw isUnknownPrefix(error) ? withPrefixAdvice(error, scene) : error;
  }
}

export function readerOf(
  { extensions }: Host,
  name: keyof ViewRequests,
): (present: Present, request: never) => unknown {
  if (Object.hasOwn(readers, name)) return readers[name as keyof typeof readers];
  if (Object.hasOwn(HANDLED_BY, name)) {
    const extension = HANDLED_BY[name as keyof typeof HANDLED_BY];
    throw extensions.run(() => missingExtension(extension, `The request ${name}`));
  }
  const ofViews = OF_VIEWS.find((each) => each === name);
  if (!ofViews) throw new XyliteError('xylite:argument', `Views have no request named ${name}.`);
  return extensions.run(() => requireFrom(viewReaders, 'views', `The request ${name}`))[ofViews];
}
