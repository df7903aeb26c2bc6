import {
  coreLibrary,
  PREDECLARED_NAMESPACES,
  QName,
  type Builtin,
  type Call,
  type LibraryFunction,
  type Sequence,
} from '../../../interface/index.js';

const bodies = new Map<string, Builtin>();

/** Calls a built-in of 3.1, with arguments in the form that its body takes. */
export function standard(name: string, call: Call, ...args: unknown[]): Sequence {
  const key = `${name}#${args.length}`;
  let found = bodies.get(key);
  if (!found) {
    const [prefix, local] = name.split(':');
    const qname = new QName(PREDECLARED_NAMESPACES.get(prefix) ?? '', local);
    found = (coreLibrary.find(qname, args.length) as LibraryFunction).builtin;
    bodies.set(key, found);
  }
  const body = found.body as (...all: unknown[]) => Sequence;
  return found.contextual ? body(call, ...args) : body(...args);
}
