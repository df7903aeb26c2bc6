/** Reads a library module, or an EXPath package in a `.xar` file. */
import {
  attributeValue,
  encodeBase64,
  load,
  parseModule,
  parseXmlDocument,
  textOfResource,
  XyliteError,
  type Resource,
  type XNode,
} from '../../interface/index.js';

const DESCRIPTOR = 'expath-pkg.xml';

/** Stored as JSON. */
export interface Package {
  /** A module's namespace, or a package's URI. */
  readonly name: string;
  /** A single module has none. */
  readonly version?: string;
  readonly modules: readonly { readonly namespace: string; readonly file: string }[];
  /** The names of the packages that it needs. */
  readonly dependencies: readonly string[];
  /** Paths and contents, in base 64. */
  readonly files: readonly (readonly [string, string])[];
}

export function readPackage(resource: Resource): Package {
  const { content } = resource;
  const isZip = content instanceof Uint8Array && content[0] === 0x50 && content[1] === 0x4b;
  return isZip ? readArchive(content) : readModule(textOfResource(resource));
}

function readModule(source: string): Package {
  const module = parseModule(source, {});
  if (module.kind !== 'library-module') {
    throw new XyliteError('repo:parse', 'Only a library module can be installed, not a query.');
  }
  const namespace = module.namespace;
  const file = 'module.xqm';
  const files = [[file, encodeBase64(new TextEncoder().encode(source))] as const];
  return { name: namespace, modules: [{ namespace, file }], dependencies: [], files };
}

/** The files of a zip as they are. */
function unzipped(zip: Uint8Array): Map<string, Uint8Array> {
  const options = { format: 'zip', path: '', archivePrefix: '', createFilter: '/' } as const;
  const entries = load(zip, { ...options, addRaw: true });
  return new Map(
    entries.flatMap((each) => (each.type === 'binary' ? [[each.path, each.bytes]] : [])),
  );
}

function readArchive(zip: Uint8Array): Package {
  const files = unzipped(zip);
  const descriptor = files.get(DESCRIPTOR);
  if (!descriptor) throw new XyliteError('repo:parse', `The package has no ${DESCRIPTOR}.`);
  const root = childrenNamed(parseXmlDocument(descriptor), 'package').at(0);
  if (!root) throw invalid('its root is not <package>');
  const [name, abbreviation, version] = ['name', 'abbrev', 'version'].map((attribute) => {
    const value = attributeValue(root, attribute);
    if (!value) throw invalid(`the attribute ${attribute} is missing`);
    return value;
  });
  const modules = childrenNamed(root, 'xquery').map((component) => {
    const text = (child: string): string =>
      childrenNamed(component, child).at(0)?.stringValue().trim() ?? '';
    const places = ['content/', `${abbreviation}/`, ''].map((folder) => folder + text('file'));
    const file = places.find((place) => files.has(place));
    if (file === undefined) throw invalid(`the module '${text('file')}' is not in the package`);
    return { namespace: text('namespace'), file };
  });
  const dependencies = childrenNamed(root, 'dependency').flatMap(
    (dependency) =>
      attributeValue(dependency, 'package') ?? attributeValue(dependency, 'name') ?? [],
  );
  const contents = Array.from(files, ([path, bytes]) => [path, encodeBase64(bytes)] as const);
  return { name, version, modules, dependencies, files: contents };
}

function childrenNamed(parent: XNode, local: string): XNode[] {
  return parent.children().filter((child) => child.name.local === local);
}

function invalid(problem: string): XyliteError {
  return new XyliteError(
    'repo:descriptor',
    `The package's ${DESCRIPTOR} is not valid: ${problem}.`,
  );
}
