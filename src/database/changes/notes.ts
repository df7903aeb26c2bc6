/**
 * A note is a resource of a hidden database: a line of JSON, and then its bytes. A small one is
 * the text of a document, a character for each byte, so that thousands share one stored record.
 */
import type { NewResource } from '../../catalog/operations.js';
import { joinBytes, latin1 } from '../../formats/common/bytes.js';
import { bytesOf } from '../../formats/load.js';
import { TableBuilder } from '../../table/table-builder.js';
import type { Database } from '../model/database.js';
import { DocumentResource, type DatabaseResource } from '../model/resources.js';
import { pointIn, versionAt } from '../model/versions.js';
import type { Note, NoteWrite } from '../protocol/versions.js';
import { notesName, type Workspace } from '../workspace/workspace.js';
import { putResources } from './resource-changes.js';

const LARGEST_SHARED = 1 << 15;
const LINE_FEED = 10;

export function findNotes(workspace: Workspace, database: string): Database | undefined {
  const entry = workspace.entry(database);
  return entry && workspace.find(notesName(entry.id));
}

function resourceOf(subject: Database, note: NoteWrite): NewResource {
  const { key: path, data, bytes = new Uint8Array(0), about } = note;
  const line = `${JSON.stringify({ data, stamp: about && versionAt(subject, about) })}\n`;
  if (line.length + bytes.length > LARGEST_SHARED) {
    return { type: 'binary', path, bytes: joinBytes([bytesOf(line), bytes]) };
  }
  const builder = new TableBuilder(undefined, 2);
  builder.startDocument();
  builder.text(line + latin1(bytes));
  builder.end();
  return { type: 'xml', path, table: builder.finish() };
}

export function writeNotes(
  workspace: Workspace,
  subject: Database,
  given: readonly NoteWrite[],
): void {
  const name = notesName(subject.id);
  const editor = workspace.entry(name) ? workspace.edit(name) : workspace.create(name);
  const notes = [...new Map(given.map((note) => [note.key, note])).values()];
  const kept = notes.filter(({ data }) => data !== null);
  putResources(
    editor,
    kept.map((note) => resourceOf(subject, note)),
  );
  editor.remove(
    notes.flatMap(({ key, data }) => (data === null ? editor.database.resourcesAt(key) : [])),
  );
}

export function readNote(notes: Database, resource: DatabaseResource, withBytes: boolean): Note {
  let line: string;
  let bytes: Uint8Array | undefined;
  if (resource instanceof DocumentResource) {
    const text = resource.content().stringValue();
    const start = text.indexOf('\n') + 1;
    line = text.slice(0, start);
    if (withBytes)
      bytes = new Uint8Array(text.length - start).map((_, at) => text.charCodeAt(start + at));
  } else {
    const start = resource.bytes.indexOf(LINE_FEED) + 1;
    line = new TextDecoder().decode(resource.bytes.subarray(0, start));
    if (withBytes) bytes = resource.bytes.slice(start);
  }
  const { data, stamp } = JSON.parse(line) as Note;
  return { key: resource.path, version: pointIn(notes, resource.sequence), data, stamp, bytes };
}
