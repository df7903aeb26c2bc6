import { didYouMean } from '../../errors/suggest.js';
import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { extensionAdvice } from '../../registry/missing-extension.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import { atomicTypes } from '../../xdm/atomic/types.js';
import { MISSING_MODULES, MODULE_NAMESPACES } from '../../xdm/namespace-uris.js';
import { acceptsAnything, typeToString } from '../../xdm/type-match.js';
import type { UserFunction } from '../plan/declarations.js';
import type { StaticContext } from '../plan/static-context.js';
import { addedRules, rulesOf } from './added-rules.js';
import { extensionOfFunction, isOfDrafts } from './function-extensions.js';
import { findCastTarget } from './types.js';

/** The error for a call that matches no function, with the best advice there is. */
export function unknownFunction(
  name: QName,
  arity: number,
  context: StaticContext,
  position: SourcePosition,
): XyliteError {
  return new XyliteError('XPST0017', explain(name, arity, context), position);
}

function explain(name: QName, arity: number, context: StaticContext): string {
  const { scope, defaultFunctionNamespace } = context;
  const rules = rulesOf(context);
  if (!rules && isOfDrafts(name, scope.library)) {
    if (!addedRules.first()) return extensionAdvice('xquery4', `${name}, of XQuery 4.0,`);
    return `${name} is a function of XQuery 4.0, and only 3.1 is accepted here.`;
  }
  const declared = [...new Set(scope.functions.values())];
  const isNamesake = ({ name: own }: UserFunction): boolean =>
    own.equals(name) || (own.uri === '' && name.prefix === '' && own.local === name.local);
  const signatures = [
    ...declared.filter(isNamesake).map(signatureOf),
    ...scope.library.named(name).map(({ builtin }) => builtin.signature),
    ...(findCastTarget(name) ? [`${name}($value as xs:anyAtomicType?)`] : []),
  ];
  if (signatures.length > 0) {
    const given = arity === 1 ? '1 argument' : `${arity} arguments`;
    return `${name} does not take ${given}. It is declared as:\n  ${signatures.join('\n  ')}`;
  }
  const absence = rules?.explainAbsence(name);
  if (absence) return absence;
  const missing = MISSING_MODULES.find((prefix) => MODULE_NAMESPACES.get(prefix) === name.uri);
  if (missing) {
    return `${name} belongs to BaseX's ${missing} module, which Xylite lacks: it needs a server, a file system or Java.`;
  }
  const extension = extensionOfFunction(name, scope.library);
  if (extension === 'proc') return `${name} runs only in the xylite command.`;
  if (extension) return extensionAdvice(extension, String(name));
  const known = [...declared.map((each) => each.name), ...scope.library.names()];
  const written = (each: QName): string => {
    if (each.uri === name.uri)
      return name.prefix === '' ? each.local : `${name.prefix}:${each.local}`;
    return each.uri === defaultFunctionNamespace ? each.local : String(each);
  };
  const candidates = [...known.map(written), ...[...atomicTypes.values()].map(String)];
  const namesake = known.find(({ local }) => local === name.local);
  const advice = namesake
    ? ` Did you mean ${written(namesake)}?`
    : didYouMean(
        String(name),
        candidates.filter((each) => each !== String(name)),
      );
  return `The function ${name} is not known.${advice}`;
}

function signatureOf({ name, parameters }: UserFunction): string {
  const list = parameters.map(({ name: parameter, type }) =>
    acceptsAnything(type) ? `$${parameter}` : `$${parameter} as ${typeToString(type)}`,
  );
  return `${name}(${list.join(', ')})`;
}
