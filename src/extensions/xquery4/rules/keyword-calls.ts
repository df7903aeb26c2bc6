/** Calls with keyword arguments, as calls with all their arguments in place. */
import {
  functionName,
  plainCall,
  XyliteError,
  type Ast,
  type Expr,
  type LexicalScope,
  type QName,
} from '../../../interface/index.js';
import { binding, hidden, sugar } from '../syntax/sugar.js';
import { parameterIndex } from './parameter-names.js';

interface Target {
  readonly required: number;
  /** -1 if there is no such parameter. */
  indexOf(keyword: QName): number;
  defaultAt(index: number): Ast.Expr | undefined;
}

export function keywordCall(ast: Ast.FunctionCall, scope: LexicalScope): Expr {
  const { position, args } = ast;
  const name = functionName(ast.name, args.length, scope);
  const keywords = (ast.keywords ?? []).map((keyword) => scope.names.resolve(keyword));
  const refuse = (problem: string): XyliteError =>
    new XyliteError('XPST0017', `The call of ${name} ${problem}.`, position);
  const targets = targetsOf(name, ast, scope);
  // The plain call has the best advice for a function that is not there.
  if (targets.length === 0) return scope.check({ ...ast, keywords: undefined });
  const target = targets.find((each) => keywords.every((keyword) => each.indexOf(keyword) >= 0));
  if (!target) {
    const unknown = keywords.find((keyword) => targets[targets.length - 1].indexOf(keyword) < 0);
    throw refuse(`names a parameter $${String(unknown)}, which the function does not have`);
  }
  const positional = args.length - keywords.length;
  const places = args.map((_, index) =>
    index < positional ? index : target.indexOf(keywords[index - positional]),
  );
  const twice = places.findIndex((place, index) => places.indexOf(place) < index);
  if (twice >= 0) throw refuse(`gives $${String(keywords[twice - positional])} twice`);
  const all = Array.from({ length: Math.max(target.required - 1, ...places) + 1 }, (_, place) => {
    const argument = places.includes(place) ? args[places.indexOf(place)] : target.defaultAt(place);
    if (!argument) throw refuse(`lacks argument ${place + 1}`);
    return argument;
  });
  const call = { ...ast, args: all, keywords: undefined };
  return scope.check(
    inWrittenOrder(
      call,
      places.filter((_, index) => args[index].kind === 'placeholder'),
    ),
  );
}

function targetsOf(
  name: QName,
  { args, position }: Ast.FunctionCall,
  scope: LexicalScope,
): Target[] {
  const module = scope.static.scope;
  const declared = module.findFunction(name, args.length);
  if (declared) {
    const { parameters, defaults = [] } = declared;
    const required = parameters.length - defaults.length;
    const indexOf = (keyword: QName): number =>
      parameters.findIndex((each) => each.name.equals(keyword));
    const defaultAt = (index: number): Ast.Expr | undefined =>
      index < required
        ? undefined
        : sugar(position, ({ focusType }) => defaults[index - required](focusType));
    return [{ required, indexOf, defaultAt }];
  }
  const forms = module.library.named(name);
  return forms
    .filter(({ maxArity }) => maxArity >= args.length)
    .map((form) => ({
      required: form.minArity,
      indexOf: ({ uri, local }) => (uri === '' ? parameterIndex(form, local) : -1),
      defaultAt: (index) => {
        if (forms.some((each) => each.takesContextAt(index)))
          return { kind: 'context-item', position };
        const least = Math.min(...forms.map(({ minArity }) => minArity));
        const mayBeEmpty = index >= least && form.parameterAt(index).type.min === 0;
        return mayBeEmpty ? { kind: 'sequence', position, operands: [] } : undefined;
      },
    }));
}

/** The parameters of a partial call come in the order in which its placeholders were written. */
function inWrittenOrder(call: Ast.FunctionCall, places: readonly number[]): Ast.Expr {
  const sorted = [...places].sort((left, right) => left - right);
  if (sorted.every((place, index) => place === places[index])) return call;
  const { position } = call;
  const partial = hidden('partial', position);
  const parameterFor = (place: number): Ast.Variable & Ast.VariableReference =>
    hidden(`argument${place + 1}`, position);
  const body = plainCall(position, partial, sorted.map(parameterFor));
  const result: Ast.Expr = {
    kind: 'inline-function',
    position,
    annotations: [],
    parameters: places.map(parameterFor),
    body,
  };
  return { kind: 'flwor', position, clauses: [binding(partial, call)], result };
}
