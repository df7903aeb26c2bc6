/** Finds what a document refers to among the files that came with it. */
import type { SiblingReader } from '../options/load-options.js';

const ABSOLUTE = /^(\w+:|[/\\])/;
const PART_OF_DTD = /[^/\\]+\.(dtd|ent|mod)$/i;

/** The file at `address`, as seen from the file at `base`. Both are as documents write them. */
export function findSibling(
  read: SiblingReader | undefined,
  address: string,
  base = '',
): { content: string | Uint8Array; address: string } | undefined {
  // People save a published DTD beside their documents, which keep naming its home.
  const name = ABSOLUTE.test(address) ? PART_OF_DTD.exec(address)?.[0] : address;
  if (!read || !name) return undefined;
  const written = base.replace(/[^/\\]*$/, '') + name;
  const content = read(written) ?? (written.includes('%') ? read(unescaped(written)) : undefined);
  return content === undefined ? undefined : { content, address: written };
}

function unescaped(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/** Where a relative address leads from the file at `path`, unless it climbs out of the root. */
export function siblingPath(path: string, address: string): string | undefined {
  const steps = path.split('/').slice(0, -1);
  for (const step of address.split(/[/\\]/)) {
    if (step === '..') {
      if (steps.pop() === undefined) return undefined;
    } else if (step !== '' && step !== '.') {
      steps.push(step);
    }
  }
  return steps.join('/');
}
