/**
 * Links the scripts of extensions to the one copy of the core. Such a script, which
 * `scripts/lib/extension-script.js` makes, only announces itself in a global list. So it can be
 * joined to the worker's own script, imported by it later, or bundled with it by an app.
 */
import type { WorkerExtension } from '../src/database/host/extension.js';
import { XyliteError } from '../src/errors/xylite-error.js';
// `scripts/lib/interface-plugin.js` makes this an array.
import * as coreInterface from '../src/interface/index.js';

export interface ExtensionModule {
  readonly default: WorkerExtension;
}

interface ExtensionScript {
  readonly name: string;
  readonly version: string;
  /** Runs its code. `exportsOf` gives those of the core, for the empty name, or of an extension. */
  link(exportsOf: (name: string) => object): ExtensionModule;
}

export class Linker {
  readonly #modules: Map<string, ExtensionModule>;

  constructor(builtIn: Readonly<Record<string, ExtensionModule>>) {
    this.#modules = new Map(Object.entries(builtIn));
  }

  /** `undefined` if the extension's script has not run. */
  find(name: string): ExtensionModule | undefined {
    const module = this.#modules.get(name) ?? this.#link(name);
    if (module) this.#modules.set(name, module);
    return module;
  }

  #link(name: string): ExtensionModule | undefined {
    const { xyliteScripts } = globalThis as { xyliteScripts?: ExtensionScript[] };
    const script = xyliteScripts?.findLast((each) => each.name === name);
    if (!script || script.version === XYLITE_VERSION) return script?.link(this.#exportsOf);
    throw new XyliteError(
      'xylite:version',
      `The script of the extension ${name} is from Xylite ${script.version}, but the worker is ` +
        `from ${XYLITE_VERSION}. Serve the files of one release.`,
    );
  }

  readonly #exportsOf = (name: string): object => {
    const module = name === '' ? coreInterface : this.find(name);
    if (!module) throw new Error(`it requires the extension ${name}`);
    return module;
  };
}
