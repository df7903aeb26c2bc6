/** Conditional puts and deletions in one commit, with the notes that a program keeps on them. */
import { checkDatabaseName, resourcePath } from '../../catalog/names.js';
import type { NewResource, Operation } from '../../catalog/operations.js';
import { indexOptions } from '../../catalog/options.js';
import { decodeValue } from '../../catalog/stored-value.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { bytesOf } from '../../formats/load.js';
import { findNotes, readNote, writeNotes } from '../changes/notes.js';
import { planChanges } from '../changes/plan-changes.js';
import { checkDistinctPaths } from '../changes/resource-changes.js';
import type { Handlers } from '../host/extension.js';
import type { Host } from '../host/host.js';
import { checkVersion, versionAt } from '../model/versions.js';
import type { Control } from '../protocol/calls.js';
import type { Note, Write, WriteResult } from '../protocol/versions.js';
import type { Workspace } from '../workspace/workspace.js';
import { readJob } from './change.js';
import { Upload } from './upload.js';

function parse(host: Host, { path, content, options }: Write, control: Control): NewResource[] {
  if (content === null) return [];
  if (options?.format !== 'value') {
    const file = { path, options: { ...options, addArchives: false } };
    return new Upload(host, file, content.length).write(content, control).end(control).resources;
  }
  const bytes = bytesOf(content);
  try {
    decodeValue(bytes);
  } catch (cause) {
    throw new XyliteError('xylite:input', `'${path}' is no stored value.`, undefined, { cause });
  }
  return [{ type: 'value', path, bytes }];
}

export const writeCalls = {
  write: (host, request, control) => {
    const database = checkDatabaseName(request.database);
    const { notes = [] } = request;
    const writes = request.writes.map((write) => ({ ...write, path: resourcePath(write.path) }));
    const resources = writes.flatMap((write) => parse(host, write, control));
    checkDistinctPaths(resources);
    const operations = writes
      .filter(({ content }) => content === null)
      .map(({ path }): Operation => ({ name: 'delete', database, path, isExact: true }));
    if (resources.length > 0) operations.push({ name: 'put', database, resources });

    return host.submit<WriteResult>(request, {
      control,
      writes: () => true,
      plan(workspace) {
        const present = workspace.find(database);
        const kept = notes.length > 0 ? findNotes(workspace, database) : undefined;
        for (const { key, ifVersion } of notes) checkVersion(kept, key, ifVersion);
        for (const { path, ifVersion } of writes) checkVersion(present, path, ifVersion);
        const result = { versions: writes.map(() => undefined), noteVersions: [] };
        if (!present && resources.length + notes.length === 0) return { result };
        if (kept) workspace.reserve(kept.name);
        const options = indexOptions(host.session.options);
        const create: Operation = { name: 'create', database, resources, options };
        const change = planChanges(workspace, present ? operations : [create]);
        const apply = (): void => {
          change?.();
          const changed = workspace.open(database);
          if (notes.length > 0) writeNotes(workspace, changed, notes);
          Object.assign(result, {
            versions: writes.map(({ path }) => versionAt(changed, path)),
            noteVersions: notes.map(({ key }) => versionAt(findNotes(workspace, database), key)),
          });
        };
        return { result, apply };
      },
    });
  },
  notes: (host, request, control) => {
    const read = (workspace: Workspace): Note[] => {
      const notes = findNotes(workspace, checkDatabaseName(request.database));
      if (!notes) return [];
      const { keys } = request;
      const isFolder = typeof keys === 'string';
      const files = isFolder
        ? notes.resources(keys)
        : keys.flatMap((key) => notes.resourcesAt(key));
      return files.map((file) => readNote(notes, file, !isFolder));
    };
    return host.submit(request, readJob(control, read));
  },
} satisfies Partial<Handlers>;
