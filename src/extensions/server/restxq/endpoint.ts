/** What a function's annotations make of it. */
import {
  checkParameter,
  didYouMean,
  located,
  MODULE_NAMESPACES,
  parseOptionString,
  XyliteError,
  type Annotation,
  type Atomic,
  type CompiledQuery,
  type UserFunction,
} from '../../../interface/index.js';
import { parseMediaTypes, type MediaType } from '../http/media-types.js';
import { PathTemplate } from './path-template.js';

const METHODS = ['GET', 'POST', 'PUT', 'DELETE', 'HEAD', 'OPTIONS', 'PATCH'];
const SOURCES = ['query', 'form', 'header', 'cookie', 'error'] as const;
const KNOWN = [
  ...METHODS,
  ...SOURCES.map((source) => `${source}-param`),
  ...['path', 'method', 'consumes', 'produces', 'error', 'single'],
];

/** Where an argument comes from. */
export type Binding =
  | { readonly source: 'path'; readonly index: number }
  | { readonly source: 'body' | 'permission' }
  | {
      readonly source: (typeof SOURCES)[number];
      readonly name: string;
      readonly defaults: readonly Atomic[];
    };

/** A part that is absent matches anything. */
export interface ErrorTest {
  readonly uri?: string;
  readonly local?: string;
}

function invalid(message: string): XyliteError {
  return new XyliteError('basex:restxq', message);
}

export class Endpoint {
  path: PathTemplate | undefined;
  /** Empty for all. */
  readonly methods = new Set<string>();
  readonly consumes: MediaType[] = [];
  readonly produces: MediaType[] = [];
  readonly errors: ErrorTest[] = [];
  /** For `%perm:check`, the path at and below which it is asked. */
  guards: string | undefined;
  readonly allows: string[] = [];
  readonly output: Map<string, string>;
  /** The options of `%input:json` and its kin, by parser. */
  readonly input = new Map<string, Map<string, string>>();
  /** One for each parameter. */
  readonly bindings: Binding[] = [];

  private constructor(
    readonly module: CompiledQuery,
    readonly declared: UserFunction,
  ) {
    this.output = new Map(module.outputParameters);
  }

  /** `undefined` for a function that no request reaches. */
  static of(module: CompiledQuery, declared: UserFunction): Endpoint | undefined {
    const endpoint = new Endpoint(module, declared);
    try {
      for (const annotation of declared.annotations) endpoint.#read(annotation);
      return endpoint.#isComplete() ? endpoint : undefined;
    } catch (error) {
      throw located(error, declared.position);
    }
  }

  get name(): string {
    return `${this.declared.name}#${this.declared.parameters.length}`;
  }

  #isComplete(): boolean {
    const { annotations, parameters } = this.declared;
    const roles = [this.path, this.errors.at(0), this.guards].filter((each) => each !== undefined);
    const isMeant = annotations.some(({ name }) => name.uri === MODULE_NAMESPACES.get('rest'));
    if (roles.length === 0 && !isMeant) return false;
    if (roles.length !== 1) {
      throw invalid(`${this.name} needs one of %rest:path, %rest:error and %perm:check.`);
    }
    const unbound = parameters.find((_, index) => !this.bindings[index]);
    if (unbound) throw invalid(`No annotation of ${this.name} gives $${unbound.name} a value.`);
    return true;
  }

  #read({ name: { uri, local }, values }: Annotation): void {
    const texts = values.map(String);
    switch (uri) {
      case MODULE_NAMESPACES.get('rest'):
        return this.#readRest(local, values);
      case MODULE_NAMESPACES.get('output'):
        this.output.set(local, checkParameter(local, texts[0] ?? '', this.#namespaces));
        return;
      case MODULE_NAMESPACES.get('input'):
        this.input.set(local, new Map(texts.flatMap((text) => [...parseOptionString(text)])));
        return;
      case MODULE_NAMESPACES.get('perm'):
        return this.#readPerm(local, texts);
    }
  }

  #readRest(local: string, values: readonly Atomic[]): void {
    const texts = values.map(String);
    const source = SOURCES.find((each) => local === `${each}-param`);
    if (source) return this.#bind(texts[1], { source, name: texts[0], defaults: values.slice(2) });
    if (METHODS.includes(local)) return this.#addMethod(local, texts.at(0));
    if (!KNOWN.includes(local)) {
      throw invalid(`The annotation %rest:${local} is not known.${didYouMean(local, KNOWN)}`);
    }
    if (local === 'single') return;
    if (texts.length === 0) throw invalid(`%rest:${local} needs an argument.`);
    if (local === 'path') this.#setPath(texts[0]);
    else if (local === 'method') this.#addMethod(texts[0].toUpperCase(), texts.at(1));
    else if (local === 'error') this.errors.push(...texts.map((text) => this.#errorTest(text)));
    else this[local as 'consumes' | 'produces'].push(...texts.flatMap(parseMediaTypes));
  }

  /** A misspelt check must not leave a door open. */
  #readPerm(local: string, texts: readonly string[]): void {
    if (local === 'allow') {
      this.allows.push(...texts);
    } else if (local === 'check') {
      this.guards = `/${texts.at(0) ?? ''}`.replace(/\/+/g, '/').replace(/\/$/, '');
      if (texts.length > 1) this.#bind(texts[1], { source: 'permission' });
    } else {
      throw invalid(`The annotation %perm:${local} is not known. There are allow and check.`);
    }
  }

  #setPath(template: string): void {
    if (this.path) throw invalid(`${this.name} has two paths.`);
    this.path = new PathTemplate(template);
    this.path.variables.forEach((name, index) =>
      this.#bind(`{$${name}}`, { source: 'path', index }),
    );
  }

  #addMethod(method: string, body: string | undefined): void {
    if (this.methods.has(method)) throw invalid(`${this.name} names the method ${method} twice.`);
    this.methods.add(method);
    if (body === undefined) return;
    if (method === 'GET' || method === 'HEAD') throw invalid(`A ${method} request has no body.`);
    this.#bind(body, { source: 'body' });
  }

  #bind(template: string | undefined, binding: Binding): void {
    const name = /^\s*\{\s*\$([^\s{}]+)\s*\}\s*$/.exec(template ?? '')?.[1];
    if (name === undefined)
      throw invalid(`Expected a variable as {$name}, not '${template ?? ''}'.`);
    const index = this.declared.parameters.findIndex((each) => String(each.name) === name);
    if (index < 0) throw invalid(`${this.name} has no parameter $${name}.`);
    const earlier = this.bindings.at(index)?.source;
    if (earlier && (earlier !== 'body' || binding.source !== 'body')) {
      throw invalid(`$${name} is given a value twice.`);
    }
    this.bindings[index] = binding;
  }

  #errorTest(text: string): ErrorTest {
    const [, braced, prefix, local] = /^(?:Q\{([^{}]*)\}|([^:]+):)?(.+)$/.exec(text.trim()) ?? [];
    if (!local) throw invalid('%rest:error needs the name of an error.');
    const named = local === '*' ? undefined : local;
    if (prefix === '*' || text.trim() === '*') return { local: named };
    const uri = braced ?? (prefix ? this.#namespaces.get(prefix) : '');
    if (uri === undefined) throw invalid(`The prefix of '${text}' is not declared.`);
    return { uri, local: named };
  }

  get #namespaces(): ReadonlyMap<string, string> {
    return this.module.staticContext.namespaces;
  }
}
