import {
  bytesOfItem,
  directoryOf,
  fileNameOf,
  FileResource,
  isInline,
  looksLikeAddress,
  normalizePath,
  notFound,
  readInput,
  resourcePath,
  textOfResource,
  XyliteError,
  type Command,
  type Environment,
  type NewResource,
} from '../../interface/index.js';
import { openedDatabase, openedName } from './command.js';

/** What an address refers to, or else the text itself. */
function binaryInput({ resolver }: Environment, path: string, input: string): NewResource {
  const resource = isInline(input) ? undefined : resolver.resource(input);
  // Storing the address itself in the place of a file that could not be read would hide the loss.
  if (!resource && looksLikeAddress(input)) throw notFound(input);
  const given = normalizePath(path);
  const named = resource && given === directoryOf(given) ? given + fileNameOf(input) : given;
  const content = resource?.content ?? input;
  const bytes = content instanceof Uint8Array ? content : bytesOfItem(textOfResource({ content }));
  return { type: 'binary', path: resourcePath(named.replace(/\/$/, '')), bytes };
}

export const resourceCommands: Command[] = [
  {
    syntax: 'ADD (TO [path]) [input...]',
    permission: 'write',
    summary: 'Adds markup, or what an address refers to, to the opened database.',
    run: (context, { path, input }) =>
      context.change((environment) => ({
        name: 'add',
        database: openedName(environment),
        resources: readInput(input, path, environment),
      })),
  },
  {
    syntax: 'REPLACE [path] [input...]',
    aliases: ['PUT'],
    permission: 'write',
    summary: 'Replaces a resource, or adds it. A binary stays a binary.',
    run: (context, { path, input }) =>
      context.change((environment) => {
        const database = openedDatabase(environment);
        const isBinary = database.resourcesAt(normalizePath(path)).at(0)?.type === 'binary';
        const resources = isBinary
          ? [binaryInput(environment, path, input)]
          : readInput(input, path, environment);
        return { name: 'put', database: database.name, resources };
      }),
  },
  {
    syntax: 'STORE (TO [path]) [input...]',
    permission: 'write',
    summary: 'Stores text, or what an address refers to, as a binary.',
    run: storeBinary,
  },
  {
    syntax: 'BINARY PUT [path] [input...]',
    permission: 'write',
    summary: "BaseX 10's form of `STORE`.",
    run: storeBinary,
  },
  {
    syntax: 'RETRIEVE [path]',
    aliases: ['BINARY GET'],
    permission: 'read',
    summary: 'Prints a binary as UTF-8 text.',
    run: (context, { path }) =>
      context.read((environment) => {
        const file = openedDatabase(environment).resourcesAt(normalizePath(path)).at(0);
        if (file instanceof FileResource && file.type === 'binary') {
          return new TextDecoder('utf-8', { ignoreBOM: true }).decode(file.bytes);
        }
        throw new XyliteError('FODC0002', `There is no binary at '${path}'.`);
      }),
  },
  {
    syntax: 'DELETE [path]',
    permission: 'write',
    summary: 'Deletes the resources at or below a path.',
    run: (context, { path }) =>
      context.change((environment) => ({
        name: 'delete',
        database: openedName(environment),
        path: normalizePath(path),
      })),
  },
  {
    syntax: 'RENAME [path] [newpath]',
    permission: 'write',
    summary: 'Moves the resources at or below a path.',
    run: (context, { path, newpath }) =>
      context.change((environment) => ({
        name: 'rename',
        database: openedName(environment),
        from: normalizePath(path),
        to: normalizePath(newpath),
      })),
  },
  {
    syntax: 'FLUSH',
    permission: 'write',
    summary: 'Has nothing to do, as every command is stored before the next one starts.',
    run: (context) => context.read((environment) => void openedName(environment)),
  },
];

function storeBinary(...[context, { path, input }]: Parameters<Command['run']>): Promise<void> {
  return context.change((environment) => ({
    name: 'put',
    database: openedName(environment),
    resources: [binaryInput(environment, path, input)],
  }));
}
