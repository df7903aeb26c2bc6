import type { WorkerExtension } from '../../database/host/extension.js';
import { XyliteError } from '../../errors/xylite-error.js';
import client from '../../extensions/client/extension.js';
import type { ServeSettings } from './arguments.js';

/** Its functions still compile, so that an application which has a call of one still loads. */
function refusing({ name, functions = [] }: WorkerExtension, flag: string): WorkerExtension {
  const refusals = functions.map((builtin) => ({
    ...builtin,
    traits: { ...builtin.traits, nondeterministic: true },
    body(): never {
      const message = `${builtin.name} is off for requests. The server's flag ${flag} allows it.`;
      throw new XyliteError('basex:permission', message);
    },
  }));
  return { name, functions: refusals };
}

/** The command's extensions, without the ways to the machine that no flag has opened. */
export function forRequests(
  extensions: readonly WorkerExtension[],
  { allowsFiles, allowsProcesses }: ServeSettings,
): WorkerExtension[] {
  return extensions.map((extension) => {
    if (extension.name === 'file' && !allowsFiles) return refusing(extension, '--allow-files');
    if (extension.name === 'proc' && !allowsProcesses) return refusing(extension, '--allow-proc');
    return extension.name === 'client' ? client : extension;
  });
}
