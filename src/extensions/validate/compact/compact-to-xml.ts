/** Translates RELAX NG's compact syntax into its XML syntax, the only one that libxml2 reads. */
import { tick } from '../../../interface/index.js';
import type { Source } from '../base/source.js';
import { attributeText, element, escaped, type Attributes } from '../base/xml-text.js';
import { Declarations } from './declarations.js';
import { Tokens } from './tokens.js';

const RELAX_NG = 'http://relaxng.org/ns/structure/1.0';
const CONNECTORS = Object.entries({ ',': 'group', '&': 'interleave', '|': 'choice' });
const REPETITIONS = Object.entries({ '?': 'optional', '*': 'zeroOrMore', '+': 'oneOrMore' });
const ASSIGNMENTS = Object.entries({ '=': undefined, '|=': 'choice', '&=': 'interleave' });
const OTHER_KEYWORDS = 'datatypes default div include inherit namespace start'.split(' ');

/** An address has none of the characters that every schema but a lone keyword has. */
export function isCompactSchema(text: string): boolean {
  return /[{}\n]|^\s*(start|namespace|default|include|external)\s*[\s="']/.test(text);
}

export function compactToXml(source: Source): string {
  return new Translator(new Tokens(source)).schema();
}

class Translator {
  readonly #declared: Declarations;
  #line = 1;

  constructor(private readonly tokens: Tokens) {
    this.#declared = new Declarations(tokens);
  }

  schema(): string {
    const { tokens } = this;
    tokens.skipBrackets();
    const root = this.#seesGrammar() ? element('grammar', this.#components()) : this.#pattern();
    if (tokens.peek().kind !== 'end') throw tokens.expected('the end');
    // Values of the type QName need the prefixes.
    const prefixes = [...this.#declared.namespaces].filter(([, uri]) => uri);
    const attributes = Object.fromEntries(
      prefixes.map(([prefix, uri]) => [`xmlns:${prefix}`, uri]),
    );
    return root.replace(/<\w+/, (tag) => tag + attributeText({ ...attributes, xmlns: RELAX_NG }));
  }

  #seesGrammar(): boolean {
    const { tokens } = this;
    const isDefinition = ['[', ...ASSIGNMENTS.map(([sign]) => sign)].some((each) =>
      tokens.sees(each, 1),
    );
    const isPattern = ['element', 'attribute'].some((keyword) => tokens.sees(keyword));
    return (
      (isDefinition && !isPattern) ||
      tokens.sees('div') ||
      tokens.sees('include') ||
      tokens.peek().kind === 'end'
    );
  }

  #components(): string {
    const { tokens } = this;
    let components = '';
    for (tokens.skipBrackets(); tokens.seesName(); tokens.skipBrackets()) {
      components += this.#lineBreaks() + this.#component();
    }
    return components;
  }

  #component(): string {
    const { tokens } = this;
    if (tokens.sees('[', 1)) {
      // An annotation, whose brackets are skipped next.
      tokens.take();
      return '';
    }
    if (tokens.accept('div'))
      return element(
        'div',
        this.#inBraces(() => this.#components()),
      );
    if (tokens.accept('include')) {
      const reference = this.#reference();
      const overrides = tokens.sees('{') ? this.#inBraces(() => this.#components()) : '';
      return element('include', overrides, reference);
    }
    const name = tokens.accept('start') ? undefined : tokens.identifier();
    const assignment = ASSIGNMENTS.find(([sign]) => tokens.accept(sign));
    if (!assignment) throw tokens.expected("'=', '|=' or '&='");
    const attributes = { name, combine: assignment[1] };
    return element(name === undefined ? 'start' : 'define', this.#pattern(), attributes);
  }

  #reference(): Attributes {
    const { tokens } = this;
    const href = tokens.literal();
    if (!tokens.accept('inherit')) return { href, ns: this.#declared.defaultNamespace };
    tokens.expect('=');
    return { href, ns: this.#declared.namespaceOf(tokens.identifier()) };
  }

  #pattern(): string {
    const { tokens } = this;
    let particles = this.#particle();
    const connector = CONNECTORS.find(([sign]) => tokens.sees(sign));
    if (!connector) return particles;
    while (tokens.accept(connector[0])) particles += this.#particle();
    if (CONNECTORS.some(([sign]) => tokens.sees(sign))) {
      throw tokens.error("',', '&' and '|' cannot be mixed without parentheses.");
    }
    return element(connector[1], particles);
  }

  #particle(): string {
    const primary = this.#annotated(() => this.#lineBreaks() + this.#primary());
    const repetition = REPETITIONS.find(([sign]) => this.tokens.accept(sign));
    this.#skipFollowingAnnotations();
    return repetition ? element(repetition[1], primary) : primary;
  }

  #primary(): string {
    const { tokens } = this;
    tick();
    if (tokens.accept('(')) return this.#until(')', () => this.#pattern());
    if (tokens.peek().kind === 'literal') return this.#value({});
    const { kind, text } = tokens.peek();
    const isMisplaced = kind === 'word' && OTHER_KEYWORDS.includes(text);
    if (!tokens.seesName() || isMisplaced) throw tokens.expected('a pattern');
    tokens.take();
    if (kind === 'word') return this.#afterKeyword(text) ?? element('ref', '', { name: text });
    const [prefix, type] = text.split(':');
    if (type === undefined) return element('ref', '', { name: text });
    return this.#data({ type, datatypeLibrary: this.#declared.libraryOf(prefix) });
  }

  /** `undefined` if the word is no keyword. */
  #afterKeyword(word: string): string | undefined {
    const content = (): string => this.#inBraces(() => this.#pattern());
    switch (word) {
      case 'element':
        return element(word, this.#nameClass(this.#declared.defaultNamespace) + content());
      case 'attribute':
        return element(word, this.#nameClass('') + content());
      case 'list':
      case 'mixed':
        return element(word, content());
      case 'empty':
      case 'text':
      case 'notAllowed':
        return element(word);
      case 'string':
      case 'token':
        return this.#data({ type: word, datatypeLibrary: '' });
      case 'parent':
        return element('parentRef', '', { name: this.tokens.identifier() });
      case 'external':
        return element('externalRef', '', this.#reference());
      case 'grammar':
        return element(
          word,
          this.#inBraces(() => this.#components()),
        );
      default:
        return undefined;
    }
  }

  #value(type: Attributes): string {
    const ns = this.#declared.defaultNamespace;
    return element('value', escaped(this.tokens.literal()), { ...type, ns });
  }

  #data(type: Attributes): string {
    const { tokens } = this;
    if (tokens.peek().kind === 'literal') return this.#value(type);
    const parameters = tokens.sees('{') ? this.#inBraces(() => this.#parameters()) : '';
    const except = tokens.accept('-') ? this.#annotated(() => this.#primary()) : undefined;
    return element('data', parameters + (except ? element('except', except) : ''), type);
  }

  #parameters(): string {
    const { tokens } = this;
    let parameters = '';
    for (tokens.skipBrackets(); tokens.seesName(); tokens.skipBrackets()) {
      const name = tokens.identifier();
      tokens.expect('=');
      parameters += element('param', escaped(tokens.literal()), { name });
    }
    return parameters;
  }

  /** @param ns The namespace of a name without a prefix. */
  #nameClass(ns: string | undefined): string {
    const choices: string[] = [];
    do choices.push(this.#annotated(() => this.#simpleNameClass(ns)));
    while (this.tokens.accept('|'));
    return choices.length > 1 ? element('choice', choices.join('')) : choices[0];
  }

  #simpleNameClass(ns: string | undefined): string {
    const { tokens } = this;
    const except = (): string =>
      tokens.accept('-')
        ? element(
            'except',
            this.#annotated(() => this.#simpleNameClass(ns)),
          )
        : '';
    if (tokens.accept('(')) return this.#until(')', () => this.#nameClass(ns));
    if (tokens.accept('*')) return element('anyName', except());
    if (!tokens.seesName()) throw tokens.expected('a name');
    const [local, prefix] = tokens.take().text.split(':').reverse();
    const attributes = { ns: prefix === undefined ? ns : this.#declared.namespaceOf(prefix) };
    return local === '*'
      ? element('nsName', except(), attributes)
      : element('name', local, attributes);
  }

  #annotated(read: () => string): string {
    this.tokens.skipBrackets();
    const xml = read();
    this.#skipFollowingAnnotations();
    return xml;
  }

  #skipFollowingAnnotations(): void {
    const { tokens } = this;
    while (tokens.accept('>>')) {
      tokens.take();
      tokens.skipBrackets();
    }
  }

  #inBraces(read: () => string): string {
    this.tokens.expect('{');
    return this.#until('}', read);
  }

  #until(end: string, read: () => string): string {
    const xml = read();
    this.tokens.expect(end);
    return xml;
  }

  /** Keeps each part on its line, so that libxml2's messages fit the compact text. */
  #lineBreaks(): string {
    const count = this.tokens.peek().line - this.#line;
    this.#line += count;
    return '\n'.repeat(count);
  }
}
