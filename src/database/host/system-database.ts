import { SERVICES_FOLDER, type SystemFiles } from '../../catalog/system-files.js';
import { Access, type Permission } from '../../xquery/context/access.js';
import { putResources } from '../changes/resource-changes.js';
import { FileResource } from '../model/resources.js';
import type { Workspace } from '../workspace/workspace.js';

/** No user can name it, as their names do not start with a dot. */
export const SYSTEM_DATABASE = '.system';

/** Keeps the system's files as the binary resources of a database of their own. */
export class SystemDatabase implements SystemFiles {
  readonly #workspace: Workspace;
  readonly #access: Access;
  readonly #written = new Map<string, Uint8Array | undefined>();

  constructor(workspace: Workspace, access = new Access()) {
    this.#access = access;
    this.#workspace = workspace;
  }

  get hasWrites(): boolean {
    return this.#written.size > 0;
  }

  list(folder: string): string[] {
    this.#require(folder, 'read', 'Reading');
    const prefix = `${folder}/`;
    const stored = this.#workspace.find(SYSTEM_DATABASE)?.resources(prefix) ?? [];
    return [...new Set([...stored.map(({ path }) => path), ...this.#written.keys()])]
      .filter((path) => path.startsWith(prefix) && this.#read(path))
      .map((path) => decodeURIComponent(path.slice(prefix.length)))
      .sort();
  }

  read(folder: string, name: string): Uint8Array | undefined {
    this.#require(folder, 'read', 'Reading');
    return this.#read(pathOf(folder, name));
  }

  write(folder: string, name: string, bytes: Uint8Array | undefined): void {
    this.#require(folder, 'create', 'Changing');
    this.#written.set(pathOf(folder, name), bytes);
  }

  /** Gives the function that makes the writes so far, if there are any. */
  planWrites(workspace = this.#workspace): (() => void) | undefined {
    if (!this.hasWrites) return undefined;
    const exists = workspace.entry(SYSTEM_DATABASE) !== undefined;
    if (exists) workspace.reserve(SYSTEM_DATABASE);
    return () => {
      const editor = exists ? workspace.edit(SYSTEM_DATABASE) : workspace.create(SYSTEM_DATABASE);
      for (const [path, bytes] of this.#written) {
        if (bytes) putResources(editor, [{ type: 'binary', path, bytes }]);
        else editor.remove(editor.database.resourcesAt(path));
      }
    };
  }

  #require(folder: string, usual: Permission, verb: string): void {
    this.#access.require(folder === SERVICES_FOLDER ? 'admin' : usual, `${verb} the ${folder}`);
  }

  #read(path: string): Uint8Array | undefined {
    if (this.#written.has(path)) return this.#written.get(path);
    const file = this.#workspace.find(SYSTEM_DATABASE)?.resourcesAt(path).at(0);
    return file instanceof FileResource ? file.bytes : undefined;
  }
}

function pathOf(folder: string, name: string): string {
  return `${folder}/${encodeURIComponent(name)}`;
}
