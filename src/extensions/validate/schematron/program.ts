/**
 * Compiles a schema into one program of the engine. Each rule has a function for its contexts and
 * one for its checks, which the engine prepares only when a document needs them.
 */
import {
  compileQuery,
  coreLibrary,
  parseXmlFragment,
  PREDECLARED_NAMESPACES,
  QName,
  serializeNode,
  type Ast,
  type Builtin,
  type CompiledQuery,
  type Sequence,
  type UserFunction,
} from '../../../interface/index.js';
import { xpath1Helpers, type Type1 } from '../../common/xpath-1.js';
import { fill, mainModule, sequence } from '../../common/xpath-syntax.js';
import { CURRENT, lastNamesOf, matchedBy } from './contexts.js';
import type * as Model from './model.js';
import { documentHelpers, OWN_NAMESPACE, ownName, ownVariable, Translator } from './translate.js';
import type { Binding, Scope } from './translate.js';
import { stylesheetOf, xsltFunctions } from './xslt-bridge.js';

export interface ProgramSettings {
  readonly baseUri: string | undefined;
  /** The `fn:transform` of the store. */
  readonly transform: Builtin | undefined;
  /** The names of the schema's variables that the caller gives values to. */
  readonly parameters: readonly string[];
  /** Whether a rule's variables are computed where they are used, and not before its checks. */
  readonly isLazy: boolean;
}

/** Indexes into the program's functions, each of which takes one node. */
export interface CompiledRule {
  readonly rule: Model.Rule;
  readonly lastNames: readonly string[] | undefined;
  readonly contexts: number;
  /** Gives for each finding an array: the assertion's index, its subject and its computed parts. */
  readonly checks: number;
}

export interface CompiledPattern {
  readonly pattern: Model.Pattern;
  readonly documents: number | undefined;
  readonly rules: readonly CompiledRule[];
}

const START = { line: 1, column: 1 };

export function computedParts({
  message,
  diagnostics,
  properties,
}: Model.Assertion): Model.ComputedPart[] {
  const notes = [...diagnostics, ...properties].map((note) => note.message);
  return [message, ...notes].flat().filter((part) => typeof part !== 'string');
}

export class Program {
  readonly translator: Translator;
  /** The values of its external variables, but for the caller's parameters. */
  readonly constants = new Map<string, Sequence>();
  patterns: readonly CompiledPattern[] = [];
  query!: CompiledQuery;
  /** The function that only compiles the schema's XSLT, if it calls any. */
  xsltStart: number | undefined;
  readonly #library: typeof coreLibrary;
  readonly #functions: Ast.FunctionDeclaration[] = [];
  readonly #globals: Ast.VariableDeclaration[] = [];
  #variableCount = 0;

  constructor(
    private readonly schema: Model.Schema,
    private readonly settings: ProgramSettings,
  ) {
    const { transform = [] } = settings;
    const library = coreLibrary.with([xpath1Helpers, documentHelpers, transform].flat());
    this.#library = library;
    this.translator = new Translator(schema, ({ prefix, uri, local }) => {
      const namespace =
        uri ?? schema.namespaces.get(prefix) ?? PREDECLARED_NAMESPACES.get(prefix || 'fn');
      const isType = namespace === PREDECLARED_NAMESPACES.get('xs');
      return isType || library.named(new QName(namespace ?? '', local)).length > 0;
    });
  }

  get functions(): readonly UserFunction[] {
    return this.query.program.modules[0].functions;
  }

  compile(): void {
    const { schema, translator } = this;
    const ofSchema = this.#globalBindings(schema.variables);
    const ofPatterns = schema.patterns.map(({ variables }) => this.#globalBindings(variables));
    // Processors make every pattern's variables global, and schemas have come to rely on it.
    const anywhere = new Map([...ofPatterns.flatMap((each) => [...each]), ...ofSchema]);
    const schemaScope: Scope = (name) => anywhere.get(name);
    this.#declareGlobals(schema.variables, ofSchema, schemaScope, this.settings.parameters);
    this.patterns = schema.patterns.map((pattern, index) => {
      const scope: Scope = (name) => ofPatterns[index].get(name) ?? anywhere.get(name);
      this.#declareGlobals(pattern.variables, ofPatterns[index], scope, []);
      const { documents, rules } = pattern;
      const addresses = documents && this.#translate(documents, scope);
      return {
        pattern,
        documents:
          addresses &&
          this.#declareFunction(
            fill('$addresses ! doc(resolve-uri(., base-uri(' + CURRENT + ')))', { addresses }),
          ),
        rules: rules.map((rule) => this.#rule(rule, scope)),
      };
    });
    this.#declareGlobal('current', fill('.'));
    this.constants.set('schema', schema.document);
    if (translator.xsltFunctions.size > 0) {
      this.constants.set(
        'stylesheet',
        stylesheetOf(schema, translator.xsltFunctions, this.settings.baseUri),
      );
      this.#declareGlobal(
        'xslt',
        xsltFunctions(ownVariable('stylesheet'), ownVariable('parameters')),
      );
      this.xsltStart = this.#declareFunction(ownVariable('xslt'));
    }
    this.query = compileQuery('', {
      syntax: mainModule([...this.#globals, ...this.#functions], sequence([])),
      library: this.#library,
      namespaces: schema.namespaces,
      variables: [...this.constants.keys(), 'parameters'].map(
        (name) => `Q{${OWN_NAMESPACE}}${name}`,
      ),
      baseUri: this.settings.baseUri,
    });
  }

  #globalBindings(variables: readonly Model.Variable[]): Map<string, GlobalBinding> {
    return new Map(
      variables.map((variable) => {
        const local = this.#newName(variable);
        return [variable.name, { variable, local, reference: ownVariable(local), type: 'other' }];
      }),
    );
  }

  #declareGlobals(
    variables: readonly Model.Variable[],
    bindings: ReadonlyMap<string, GlobalBinding>,
    scope: Scope,
    parameters: readonly string[],
  ): void {
    for (const variable of variables) {
      const binding = bindings.get(variable.name);
      if (binding?.variable !== variable) continue;
      const { value, type } = parameters.includes(variable.name)
        ? given(variable)
        : this.#valueOf(variable, scope);
      binding.type = type;
      this.#declareGlobal(binding.local, value);
    }
  }

  #valueOf({ value, type: declared, element }: Model.Variable, scope: Scope): TypedValue {
    if (!value) {
      const local = `content-${this.constants.size}`;
      this.constants.set(local, parseXmlFragment(element.children().map(serializeNode).join('')));
      return { value: ownVariable(local), type: 'nodes' };
    }
    const { translator } = this;
    const parsed = translator.parse(value);
    const expr = translator.translate(parsed, scope);
    if (declared === undefined) return { value: expr, type: translator.typeOf(parsed, scope) };
    const callee = translator.parse({
      text: `function($value as ${declared}) { $value }`,
      element,
    });
    return { value: fill('$callee($expr)', { callee, expr }), type: 'other' };
  }

  #rule(rule: Model.Rule, outer: Scope): CompiledRule {
    const pattern = this.translator.parse(rule.context);
    const contexts = this.#declareFunction(this.translator.translate(matchedBy(pattern), outer));
    const bindings = new Map<string, Binding>();
    const scope: Scope = (name) => bindings.get(name) ?? outer(name);
    const clauses = rule.variables.map((variable): Ast.Clause => {
      const { value, type } = this.#valueOf(variable, scope);
      const { position } = value;
      const local = this.#newName(variable);
      const { isLazy } = this.settings;
      const name = ownVariable(local);
      bindings.set(variable.name, { reference: isLazy ? fill('$name()', { name }) : name, type });
      const bound = isLazy ? fill(`function() { ${CURRENT} ! $value }`, { value }) : value;
      return {
        kind: 'let',
        variable: { name: ownName(local, position), position },
        value: bound,
        position,
      };
    });
    const result = sequence(rule.assertions.map((each, index) => this.#check(each, index, scope)));
    const body: Ast.Expr =
      clauses.length > 0 ? { kind: 'flwor', clauses, result, position: START } : result;
    return { rule, lastNames: lastNamesOf(pattern), contexts, checks: this.#declareFunction(body) };
  }

  #check(assertion: Model.Assertion, index: number, scope: Scope): Ast.Expr {
    const condition = this.#translate(assertion.test, scope);
    const { position } = condition;
    const members: Ast.Expr[] = [
      { kind: 'literal', type: 'integer', text: String(index), position },
      assertion.subject ? this.#translate(assertion.subject, scope) : sequence([]),
      ...computedParts(assertion).map((part) => this.#part(part, scope)),
    ];
    const outcomes: Ast.Expr[] = [{ kind: 'square-array', members, position }, sequence([])];
    const [whenTrue, whenFalse] = assertion.kind === 'report' ? outcomes : outcomes.reverse();
    return { kind: 'if', condition, whenTrue, whenFalse, position };
  }

  #part({ kind, select }: Model.ComputedPart, scope: Scope): Ast.Expr {
    const { translator } = this;
    const value = translator.parse(select);
    const isFirstOnly = kind === 'value-of' && this.schema.isXPath1;
    const translated = translator.translate(
      isFirstOnly ? fill('string($value)', { value }) : value,
      scope,
    );
    return kind === 'value-of'
      ? fill("string-join(data($translated), ' ')", { translated })
      : translated;
  }

  #translate(expression: Model.Expression, scope: Scope): Ast.Expr {
    return this.translator.translate(this.translator.parse(expression), scope);
  }

  /** Variables of one name may be in several patterns. */
  #newName({ name }: Model.Variable): string {
    return `${name.replace(/.*[:}]/, '')}.${++this.#variableCount}`;
  }

  #declareGlobal(local: string, value: Ast.Expr): void {
    const { position } = value;
    const variable = { name: ownName(local, position), position };
    this.#globals.push({
      kind: 'variable-declaration',
      annotations: [],
      variable,
      external: false,
      value,
      position,
    });
  }

  /** Its argument is both the focus and `current()`. */
  #declareFunction(body: Ast.Expr): number {
    const index = this.#functions.length;
    this.#functions.push({
      kind: 'function-declaration',
      annotations: [],
      name: ownName(`function-${index}`, START),
      parameters: [{ name: ownName('current', START), position: START }],
      body: fill(`${CURRENT} ! $body`, { body }),
      position: START,
    });
    return index;
  }
}

interface TypedValue {
  readonly value: Ast.Expr;
  readonly type: Type1;
}

interface GlobalBinding extends Binding {
  readonly variable: Model.Variable;
  readonly local: string;
  /** Known once its value has been read. */
  type: Type1;
}

function given({ name }: Model.Variable): TypedValue {
  const key: Ast.Expr = { kind: 'literal', type: 'string', text: name, position: START };
  const parameters = ownVariable('parameters');
  return { value: fill("$parameters(QName('', $key))", { key, parameters }), type: 'other' };
}
