import { javascriptFunctions } from '../functions/javascript/functions.js';
import type { FunctionLibrary } from '../xquery/library.js';
import { readValue } from './handles.js';
import type { EvaluateOptions } from './options.js';
import { toValues } from './result.js';

type Functions = NonNullable<EvaluateOptions['functions']>;

const lastMade = new WeakMap<FunctionLibrary, { parts: unknown[]; library: FunctionLibrary }>();

/** The same functions as last time give the same library, for which plans may have been kept. */
export function libraryWith(base: FunctionLibrary, functions?: Functions): FunctionLibrary {
  if (!functions) return base;
  const parts = partsOf(functions);
  const last = lastMade.get(base);
  if (last?.parts.length === parts.length && last.parts.every((part, at) => part === parts[at])) {
    return last.library;
  }
  const converters = { toJs: toValues, fromJs: readValue };
  const library = base.with(
    Object.entries(functions).flatMap(([uri, exports]) =>
      javascriptFunctions(uri, exports, converters),
    ),
  );
  lastMade.set(base, { parts, library });
  return library;
}

/** All that the built-ins are made from. */
function partsOf(functions: Functions): unknown[] {
  return Object.entries(functions).flatMap(([uri, exports]) => [
    uri,
    exports,
    ...Object.entries(exports).flatMap(([name, value]: [string, unknown]) =>
      typeof value === 'function' ? [name, value, Reflect.get(value, 'permission') as unknown] : [],
    ),
  ]);
}
