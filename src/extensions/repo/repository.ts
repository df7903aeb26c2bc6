/** The installed modules and packages, for `repo:`, the `REPO` commands and `import module`. */
import {
  Binary,
  contextual,
  element,
  systemFiles,
  textOfResource,
  xs,
  XyliteError,
  type Builtin,
  type ModuleSource,
  type Resolver,
  type Resource,
  type SystemFiles,
} from '../../interface/index.js';
import { readPackage, type Package } from './packages.js';

const FOLDER = 'repository';
/** Gives an installed file a URI, against which its own imports and reads resolve. */
const ROOT = 'xylite-repo://packages/';

const parsed = new WeakMap<Uint8Array, Package>();

function idOf({ name, version }: Package): string {
  return version === undefined ? name : `${name}-${version}`;
}

function packageWithId(files: SystemFiles, id: string): Package | undefined {
  const bytes = files.read(FOLDER, id);
  if (!bytes) return undefined;
  if (!parsed.has(bytes)) parsed.set(bytes, JSON.parse(new TextDecoder().decode(bytes)) as Package);
  return parsed.get(bytes);
}

/** By name, and then by ascending version. */
export function listPackages(files: SystemFiles): Package[] {
  const ids = files.list(FOLDER).sort(new Intl.Collator('en', { numeric: true }).compare);
  return ids.flatMap((id) => packageWithId(files, id) ?? []);
}

/** The module of the latest package that has one with this namespace. */
export function packageModules(files: SystemFiles, namespace: string): ModuleSource[] {
  const provides = ({ modules }: Package): boolean =>
    modules.some((each) => each.namespace === namespace);
  const owner = listPackages(files).findLast(provides);
  if (!owner) return [];
  return owner.modules.flatMap((module) => {
    const uri = `${ROOT}${encodeURIComponent(idOf(owner))}/${encodeURI(module.file)}`;
    const resource = module.namespace === namespace && packageFile(files, uri);
    return resource ? { source: textOfResource(resource), uri } : [];
  });
}

export function packageFile(files: SystemFiles, uri: string): Resource | undefined {
  if (!uri.startsWith(ROOT)) return undefined;
  const [id, ...steps] = uri.slice(ROOT.length).split('/').map(decoded);
  const [, text] = packageWithId(files, id)?.files.find(([path]) => path === steps.join('/')) ?? [];
  const binary = text === undefined ? undefined : Binary.tryParse(text, xs.base64Binary);
  return binary && { content: binary.bytes };
}

function decoded(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

/** `input` is an address, or the text of a module. */
export function installPackage(files: SystemFiles, resolver: Resolver, input: string): void {
  const isSource = /\bmodule\s+namespace\s/.test(input);
  const resource = isSource ? { content: input } : resolver.resource?.(input);
  if (!resource) {
    throw new XyliteError(
      'repo:not-found',
      `There is no package at '${input}'. Give the text of a module, the path of a stored ` +
        "binary after its database's name, or a URL that the option network allows.",
    );
  }
  const added = readPackage(resource);
  const installed = listPackages(files).map(({ name }) => name);
  const missing = added.dependencies.find((name) => !installed.includes(name));
  if (missing !== undefined) {
    throw new XyliteError('repo:not-found', `The package needs '${missing}'. Install that first.`);
  }
  files.write(FOLDER, idOf(added), new TextEncoder().encode(JSON.stringify(added)));
}

/** `name` is a package's, for all its versions, or its name, a hyphen and a version. */
export function deletePackage(files: SystemFiles, name: string): void {
  const all = listPackages(files);
  const deleted = all.filter((each) => each.name === name || idOf(each) === name);
  if (deleted.length === 0) throw new XyliteError('repo:not-found', `'${name}' is not installed.`);
  const kept = all.filter((each) => !deleted.includes(each));
  const lost = deleted[0].name;
  const dependent = kept.find(({ dependencies }) => dependencies.includes(lost));
  if (dependent && !kept.some((each) => each.name === lost)) {
    throw new XyliteError('repo:delete', `'${lost}' is needed by '${dependent.name}'.`);
  }
  for (const each of deleted) files.write(FOLDER, idOf(each), undefined);
}

export function packageDetails({ name, version }: Package): Record<string, string | undefined> {
  return { name, version, type: version === undefined ? 'XQuery' : 'EXPath' };
}

const CHANGES = { permission: 'create', nondeterministic: true } as const;

export const repositoryFunctions: Builtin[] = [
  contextual(
    'repo:install($uri as xs:string) as empty-sequence()',
    ({ dynamic }, uri) => void installPackage(dynamic.get(systemFiles), dynamic.resolver, uri),
    CHANGES,
  ),
  contextual(
    'repo:delete($package as xs:string) as empty-sequence()',
    ({ dynamic }, name) => void deletePackage(dynamic.get(systemFiles), name),
    CHANGES,
  ),
  contextual(
    'repo:list() as element(package)*',
    ({ dynamic }) =>
      listPackages(dynamic.get(systemFiles)).map((each) =>
        element('package', packageDetails(each)).toNode(),
      ),
    { permission: 'read', nondeterministic: true, constructs: true },
  ),
];
