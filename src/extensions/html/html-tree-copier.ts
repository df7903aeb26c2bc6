import type { DefaultTreeAdapterTypes as Html } from 'parse5';
import {
  ATTRIBUTE,
  ELEMENT,
  encodeKey,
  isAllWhitespace,
  isNCName,
  names,
  TableBuilder,
  tick,
  trimWhitespace,
  withLegalCharacters,
  XML_NAMESPACE,
  type NameId,
  type NamespaceBinding,
  type NodeTable,
} from '../../interface/index.js';
import type { HtmlOptions } from './html-options.js';

interface Level {
  readonly children: Html.ChildNode[];
  readonly namespace: string;
  next: number;
}

/** Copies parse5's tree into a table, and mends what HTML allows and XML does not. */
export class HtmlTreeCopier {
  readonly #builder = new TableBuilder();
  readonly #options: HtmlOptions;
  readonly #keepsNamespaces: boolean;
  readonly #warn: ((message: string) => void) | undefined;
  readonly #ids = new Map<string, NameId>();

  constructor(options: HtmlOptions, warn?: (message: string) => void) {
    this.#options = options;
    this.#keepsNamespaces = options.nons === false;
    this.#warn = warn;
  }

  copy(document: Html.Document): NodeTable {
    const builder = this.#builder;
    builder.startDocument();
    const levels: Level[] = [{ children: document.childNodes, namespace: '', next: 0 }];
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      tick();
      const node = level.children.at(level.next++);
      if (node === undefined) {
        builder.end();
        levels.pop();
      } else if ('tagName' in node) {
        const namespace = this.#startElement(node, level.namespace);
        const { childNodes } = 'content' in node ? node.content : node;
        levels.push({ children: childNodes, namespace, next: 0 });
      } else if ('value' in node) {
        builder.text(this.#stripped(this.#legal(node.value)));
      } else if ('data' in node) {
        builder.comment(this.#legal(node.data).replace(/-(?=-|$)/g, '- '));
      }
    }
    return builder.finish();
  }

  /** Returns the element's namespace. */
  #startElement(element: Html.Element, inherited: string): string {
    const builder = this.#builder;
    const uri = this.#keepsNamespaces ? String(element.namespaceURI) : '';
    builder.startElement(this.#nameId(ELEMENT, element.tagName, uri));
    const bindings: NamespaceBinding[] = uri === inherited ? [] : [{ prefix: '', uri }];
    const used: NameId[] = [];
    for (const { prefix, name, namespace, value } of element.attrs) {
      const written = prefix ? `${prefix}:${name}` : name;
      if (/^xmlns(:|$)/.test(written)) continue;
      let id: NameId;
      if (/^xml:(lang|space|base|id)$/.test(written)) {
        id = names.intern(ATTRIBUTE, written.slice(4), XML_NAMESPACE, 'xml');
      } else if (prefix && namespace && this.#keepsNamespaces) {
        id = names.intern(ATTRIBUTE, name, namespace, prefix);
        if (!bindings.some((each) => each.prefix === prefix))
          bindings.push({ prefix, uri: namespace });
      } else {
        id = this.#nameId(ATTRIBUTE, written, '');
      }
      // Mending can give two attributes one name. The later then gets a longer one.
      for (let spelling = written; used.includes(id);) {
        spelling += '_';
        id = this.#nameId(ATTRIBUTE, spelling, '');
      }
      used.push(id);
      builder.attribute(id, this.#legal(value));
    }
    if (bindings.length > 0) builder.declareNamespaces(bindings);
    return uri;
  }

  #nameId(kind: typeof ELEMENT | typeof ATTRIBUTE, written: string, uri: string): NameId {
    const key = `${kind}${written} ${uri}`;
    let id = this.#ids.get(key);
    if (id === undefined) {
      const local = isNCName(written) ? written : encodeKey(written, true);
      if (local !== written) this.#warn?.(`XML has no name ${written}, so it became ${local}.`);
      this.#options.onName?.(written, local);
      id = names.intern(kind, local, uri);
      this.#ids.set(key, id);
    }
    return id;
  }

  #stripped(text: string): string {
    if (this.#options.chop) return trimWhitespace(text);
    return this.#options.stripWhitespace && isAllWhitespace(text) ? '' : text;
  }

  #legal(text: string): string {
    return withLegalCharacters(text.replaceAll('\f', ' '), this.#warn);
  }
}
