import type { DefaultTreeAdapterMap, Parser, TreeAdapter } from 'parse5';
import {
  DEFAULT_LIMITS,
  isNCName,
  limitExceeded,
  LineCounter,
  tick,
  type DocumentParser,
  type Limits,
  type NodeTable,
  type SourcePosition,
} from '../../interface/index.js';
import type { HtmlOptions } from './html-options.js';
import { HtmlTreeCopier } from './html-tree-copier.js';
import loadParse5 from './parse5.deferred.js';

type Tree = DefaultTreeAdapterMap;

/** The elements whose start or end tag may be left out. */
const IMPLIED_START = /^(html|head|body)$/;
const IMPLIED_END =
  /^(head|body|p|li|d[dt]|r[bpt]|rtc|option|optgroup|caption|colgroup|t[dhr]|thead|tbody|tfoot)$/;

/** Reads HTML as a browser does. Later tags can move earlier nodes, so the tree is copied last. */
export class HtmlParser implements DocumentParser {
  readonly #parser: Parser<Tree>;
  readonly #copier: HtmlTreeCopier;
  readonly #position = new LineCounter();

  constructor(options: HtmlOptions, limits = DEFAULT_LIMITS, warn?: (message: string) => void) {
    const { Parser } = loadParse5();
    // The worker's parse5 is built without locations.
    this.#parser = new Parser({ treeAdapter: treeAdapter(limits), scriptingEnabled: false });
    if (options.onError) reportErrors(this.#parser, options.onError);
    if (options.closesEmptyTags) closeEmptyTags(this.#parser, warn);
    this.#copier = new HtmlTreeCopier(options, warn);
  }

  write(text: string): void {
    this.#parser.tokenizer.write(text, false);
    this.#position.advance(text);
  }

  end(): NodeTable {
    this.#parser.tokenizer.write('', true);
    return this.#copier.copy(this.#parser.document);
  }

  position(): SourcePosition {
    return this.#position;
  }
}

function reportErrors(parser: Parser<Tree>, report: (problem: string) => void): void {
  parser.onParseError = ({ code }) => report(code.replaceAll('-', ' '));
  const onStartTag = parser.onStartTag.bind(parser);
  parser.onStartTag = (token) => {
    if (!isNCName(token.tagName)) report(`<${token.tagName}> is no name of an element`);
    onStartTag(token);
  };
  // parse5 reports hardly any of the errors in nesting.
  const onEndTag = parser.onEndTag.bind(parser);
  parser.onEndTag = (token) => {
    const { items, stackTop } = parser.openElements;
    const open = items.slice(0, stackTop + 1).map(({ nodeName }) => nodeName.toLowerCase());
    const index = open.lastIndexOf(token.tagName);
    if (index < 0 && !IMPLIED_START.test(token.tagName)) report(`</${token.tagName}> ends nothing`);
    const unclosed = index >= 0 && open.slice(index + 1).find((name) => !IMPLIED_END.test(name));
    if (unclosed) report(`</${token.tagName}> comes before the end of <${unclosed}>`);
    onEndTag(token);
  };
}

/** Ends `<title/>` and the like at once, after which the tokenizer would read only text. */
function closeEmptyTags(parser: Parser<Tree>, warn?: (message: string) => void): void {
  const { DATA, END_TAG } = loadParse5();
  const onStartTag = parser.onStartTag.bind(parser);
  parser.onStartTag = (token) => {
    onStartTag(token);
    if (!token.selfClosing || parser.tokenizer.state === DATA) return;
    parser.tokenizer.state = DATA;
    parser.onEndTag({ ...token, type: END_TAG, attrs: [], selfClosing: false });
    warn?.(`Read <${token.tagName}/> as empty. With the option format 'html', it stays open.`);
  };
}

/** parse5's own tree, with bounds, less memory, and searches that start at the end. */
function treeAdapter(limits: Limits): TreeAdapter<Tree> {
  const { defaultTreeAdapter } = loadParse5();
  const maxDepth = Math.min(limits.htmlDepth, limits.depth);
  let depth = 0;
  let elements = 0;
  const insertBefore: TreeAdapter<Tree>['insertBefore'] = (parent, node, reference) => {
    parent.childNodes.splice(parent.childNodes.lastIndexOf(reference), 0, node);
    node.parentNode = parent;
  };
  return {
    ...defaultTreeAdapter,
    insertBefore,
    createElement(tagName, namespace, attributes) {
      if (++elements > limits.htmlElements) {
        throw limitExceeded('htmlElements', `The page has over ${limits.htmlElements} elements`);
      }
      // parse5 builds strings a character at a time. Reading one flattens it, and frees the parts.
      for (const { value } of attributes) value.charCodeAt(0);
      // An array that was pushed to has spare room; a copy has none.
      return defaultTreeAdapter.createElement(tagName, namespace, attributes.slice());
    },
    insertTextBefore(parent, text, reference) {
      insertBefore(parent, defaultTreeAdapter.createTextNode(text), reference);
    },
    onItemPush() {
      tick(depth >> 4);
      if (++depth <= maxDepth) return;
      const limit = maxDepth === limits.depth ? 'depth' : 'htmlDepth';
      throw limitExceeded(limit, `The page is nested more than ${maxDepth} levels deep`);
    },
    onItemPop(element) {
      depth--;
      for (const child of element.childNodes) if ('value' in child) child.value.charCodeAt(0);
      element.childNodes = element.childNodes.slice();
    },
  };
}
