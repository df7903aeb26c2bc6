import {
  isFailure,
  MapBuilder,
  names,
  QName,
  tick,
  toArray,
  XNode,
  XyliteError,
  type DynamicContext,
  type FunctionItem,
  type Sequence,
  type XArray,
} from '../../../interface/index.js';
import { problemText } from '../base/problem.js';
import type * as Model from './model.js';
import {
  Program,
  type CompiledPattern,
  type CompiledRule,
  type ProgramSettings,
} from './program.js';
import type { SchemaFiles } from './schema-files.js';
import { OWN_NAMESPACE } from './translate.js';

/** A failed assertion or a successful report. */
export interface Finding {
  readonly assertion: Model.Assertion;
  readonly subject: XNode;
  /** The values of its computed parts. */
  readonly values: readonly Sequence[];
}

export interface Firing {
  readonly rule: Model.Rule;
  readonly findings: readonly Finding[];
}

export interface PatternOutcome {
  readonly pattern: Model.Pattern;
  readonly document: XNode;
  /** In document order. */
  readonly firings: readonly Firing[];
}

export type Parameters = ReadonlyMap<string, Sequence>;
type Invoke = (index: number, node: XNode) => Sequence;

export class CompiledSchema {
  readonly #program: Program;
  #lazyProgram: Program | undefined;

  constructor(
    readonly schema: Model.Schema,
    private readonly files: SchemaFiles,
    private readonly settings: Omit<ProgramSettings, 'isLazy'>,
  ) {
    this.#program = this.#compile(false);
  }

  /** Those that its expressions name by literals. */
  get addresses(): ReadonlySet<string> {
    return this.#program.translator.addresses;
  }

  startXslt(dynamic: DynamicContext): void {
    const [{ xsltStart }, { document }] = [this.#program, this.schema];
    if (xsltStart === undefined) return;
    this.#invoker(this.#program, document, new Map(), dynamic)(xsltStart, document);
  }

  run(document: XNode, parameters: Parameters, dynamic: DynamicContext): PatternOutcome[] {
    const eagerly = this.#invoker(this.#program, document, parameters, dynamic);
    let lazily: Invoke | undefined;
    // XSLT computes no variable that is not read, so schemas hold some that would fail.
    const check = ({ rule, checks }: CompiledRule, node: XNode): Sequence => {
      try {
        return eagerly(checks, node);
      } catch (error) {
        if (!isFailure(error) || rule.variables.length === 0) throw error;
        this.#lazyProgram ??= this.#compile(true);
        lazily ??= this.#invoker(this.#lazyProgram, document, parameters, dynamic);
        return lazily(checks, node);
      }
    };
    const ownNames = localNamesIn(document);
    return this.#program.patterns.flatMap((compiled) => {
      const { pattern, documents } = compiled;
      const targets =
        documents === undefined ? [document] : (toArray(eagerly(documents, document)) as XNode[]);
      return targets.map((target) => {
        const present = target === document ? ownNames : localNamesIn(target);
        const firings = matchesIn(target, present, compiled, eagerly).map(([rule, node]) => ({
          rule: rule.rule,
          findings: toArray(check(rule, node)).map((each) =>
            findingOf(each as XArray, rule.rule, node),
          ),
        }));
        return { pattern, document: target, firings };
      });
    });
  }

  #compile(isLazy: boolean): Program {
    const program = new Program(this.schema, { ...this.settings, isLazy });
    try {
      program.compile();
    } catch (error) {
      if (!isFailure(error)) throw error;
      const { element = this.schema.document, text } = program.translator.expressionAt(error) ?? {};
      const subject = text === undefined ? '' : `In '${text}': `;
      throw this.files.broken(element, `${subject}${error.message} (${error.code})`);
    }
    return program;
  }

  #invoker(
    program: Program,
    context: XNode,
    parameters: Parameters,
    dynamic: DynamicContext,
  ): Invoke {
    const given = new MapBuilder();
    parameters.forEach((value, name) => given.set(new QName('', name), value));
    const values: [string, Sequence][] = [...program.constants, ['parameters', given.build()]];
    const variables = new Map(values.map(([name, value]) => [`Q{${OWN_NAMESPACE}}${name}`, value]));
    const runtime = program.query.instantiate(dynamic, { context, variables });
    const functions: FunctionItem[] = [];
    return (index, node) => {
      try {
        return (functions[index] ??= runtime.functionItemOf(program.functions[index])).call([node]);
      } catch (error) {
        throw isFailure(error) ? this.#explained(error, program) : error;
      }
    };
  }

  /** The same error, with the expression and its place in the schema. */
  #explained(error: XyliteError, { translator }: Program): XyliteError {
    const expression = translator.expressionAt(error);
    const subject = expression ? `The schema's expression '${expression.text}'` : 'The schema';
    const place = expression && this.files.placeOf(expression.element);
    const message = problemText({
      ...place,
      level: 'fatal',
      message: `${subject} fails: ${error.message}`,
    });
    return new XyliteError(error.code, message);
  }
}

function localNamesIn({ table, pre }: XNode): Set<string> {
  tick(table.size[pre]);
  const ids = new Set(table.name.subarray(pre, table.end(pre)));
  return new Set(Array.from(ids, (id) => names.get(id).local));
}

/** Which rule checks which node, in document order. */
function matchesIn(
  document: XNode,
  presentNames: ReadonlySet<string>,
  { pattern, rules }: CompiledPattern,
  invoke: Invoke,
): [CompiledRule, XNode][] {
  const matches: [CompiledRule, XNode][] = [];
  const taken = new Set<number>();
  for (const rule of rules) {
    if (rule.lastNames?.every((name) => !presentNames.has(name))) continue;
    for (const node of toArray(invoke(rule.contexts, document))) {
      tick();
      if (!(node instanceof XNode) || node.table !== document.table || taken.has(node.pre))
        continue;
      if (!pattern.isGroup) taken.add(node.pre);
      matches.push([rule, node]);
    }
  }
  return matches.sort(([, left], [, right]) => left.pre - right.pre);
}

function findingOf(array: XArray, rule: Model.Rule, context: XNode): Finding {
  const [index, subjects, ...values] = array.members();
  const [subject] = toArray(subjects);
  const assertion = rule.assertions[Number(index)];
  return { assertion, subject: subject instanceof XNode ? subject : context, values };
}
