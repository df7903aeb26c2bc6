import type { BundledExtension, Extension } from '../client/extensions/extension.js';
import type { Database, RunOptions, Store } from '../client/types.js';
import type { XmlNode } from '../client/xml-node.js';
import type { ValidationProblem } from '../errors/xylite-error.js';

/** `validate:`: XSD, DTD, RELAX NG and Schematron, and schemas for a database's paths. */
export const validate: Extension = {
  name: 'validate',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/validate'),
  inProcess: () => import('./validate/extension.js'),
} as BundledExtension;

/** `rnc` is RELAX NG's compact syntax. */
export type SchemaType = 'xsd' | 'dtd' | 'rng' | 'rnc' | 'schematron';

/** Its text, its address such as `shop/schemas/order.xsd`, or a node. */
export type ValidationInput = string | XmlNode | Node;

export interface SchemaOptions extends RunOptions {
  /** By default the schema's content tells. */
  readonly type?: SchemaType;
  /** Of a Schematron schema. */
  readonly phase?: string;
}

export interface ValidationOptions extends SchemaOptions {
  /** Values for a Schematron schema's own variables. */
  readonly params?: Readonly<Record<string, unknown>>;
}

export interface Problem extends ValidationProblem {
  /** Absent if the document was given as text, or is not well-formed. */
  readonly node?: XmlNode;
}

export interface DatabaseSchema {
  readonly path: string;
  readonly type: SchemaType;
  readonly phase?: string;
  readonly text: string;
  /** Where it was copied from. */
  readonly uri?: string;
}

function run<Item>(
  store: Store,
  query: string,
  variables: Record<string, unknown>,
  { signal, timeout, permission, ...others }: ValidationOptions,
): Promise<Item[]> {
  const options = Object.fromEntries(
    Object.entries(others).filter(([, value]) => value !== undefined),
  );
  return store.query<Item>(query, {
    variables: { ...variables, options },
    signal,
    timeout,
    permission,
  });
}

/**
 * Validates documents. An address may also be that of a database or of a folder in it. Without a
 * schema, each document must name its own.
 */
export function findProblems(
  store: Store,
  input: ValidationInput | readonly ValidationInput[],
  schema?: ValidationInput,
  options: ValidationOptions = {},
): Promise<Problem[]> {
  return run(
    store,
    'validate:problems($input, $schema, $options)',
    { input, schema: schema ?? null },
    options,
  );
}

/**
 * Makes the database refuse every change that would leave a document at `path` invalid. It keeps a
 * copy of the schema, in the place of any other of that path and type.
 */
export async function setSchema(
  { store, name }: Database,
  path: string,
  schema: ValidationInput,
  options: SchemaOptions = {},
): Promise<void> {
  const { signal, timeout, permission } = options;
  const create = 'if (db:exists($name)) then () else db:create($name)';
  await run(store, create, { name }, { signal, timeout, permission });
  await run(
    store,
    'validate:set-schema($name, $path, $schema, $options)',
    { name, path, schema },
    options,
  );
}

/** Removes the schemas that were set for exactly this `path`, or the one of a `type`. */
export async function dropSchema(
  { store, name }: Database,
  path: string,
  type?: SchemaType,
): Promise<void> {
  await run(
    store,
    'validate:drop-schema($name, $path, $type)',
    { name, path, type: type ?? null },
    {},
  );
}

export function listSchemas({ store, name }: Database): Promise<DatabaseSchema[]> {
  return run(store, '$name[db:exists(.)] ! validate:schemas(.)', { name }, {});
}
