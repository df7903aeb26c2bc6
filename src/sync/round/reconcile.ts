/** Decides what a remote file means for the local resource at its path. */
import type { ContentOptions, NoteWrite, ResourceSnapshot, Write } from '../../client/api.js';
import { decode, decodeXml, hashOf } from '../common/bytes.js';
import { conflictPath } from '../common/paths.js';
import type { RemoteFile } from '../common/remote.js';
import type { Resolution } from '../common/types.js';
import { isMergeable, isSameFile, mergeFiles } from '../merge/files.js';
import type { Effect, Round } from './context.js';
import { fileBytes, readings, resourceBytes, type Format } from './formats.js';
import type { Entry } from './state.js';

/** Changes that are stored together, if the local resource is still the one that was read. */
export interface Plan {
  readonly writes: Write[];
  readonly note: NoteWrite;
  readonly effect?: Effect;
  /** Where a conflict's local version goes. */
  readonly copy?: string;
}

export interface Versions {
  readonly path: string;
  readonly remote: RemoteFile;
  readonly local: ResourceSnapshot | undefined;
  readonly entry: Entry | undefined;
}

export function entryFor(round: Round, { bytes, version }: RemoteFile, format: Format): Entry {
  const base = isMergeable(format) ? bytes : undefined;
  return { era: round.state.head.era, remote: version, hash: hashOf(bytes), format, base };
}

function readable(bytes: Uint8Array, options: ContentOptions): string | Uint8Array {
  const text = isMergeable(options.format)
    ? options.format === 'xml'
      ? decodeXml
      : decode
    : undefined;
  return text?.(bytes) ?? resourceBytes(bytes, options);
}

async function askApp(
  round: Round,
  { path, remote, entry }: Versions,
  local: ResourceSnapshot,
  theirs: ContentOptions,
): Promise<Resolution> {
  const hasBase = round.state.isCurrent(entry) && isMergeable(entry.format);
  try {
    const resolution = await round.setup.options.resolve?.({
      path,
      base: hasBase && entry.base ? readable(entry.base, entry) : undefined,
      local: readable(fileBytes(local), local.options),
      remote: readable(remote.bytes, theirs),
    });
    return resolution ?? undefined;
  } catch (error) {
    const message = `The resolver failed on '${path}', so both versions are kept: ${String(error)}`;
    round.report({ path, code: 'sync:resolver', message });
    return undefined;
  }
}

/** A free path for the local version, or one that has it already. */
async function placeCopy(
  round: Round,
  local: ResourceSnapshot,
): Promise<{ copy: string; writes: Write[] }> {
  const { path, bytes, options } = local;
  const mark = hashOf(bytes).slice(0, 8);
  for (let number = 1; ; number++) {
    const copy = conflictPath(path, number === 1 ? mark : `${mark}-${number}`);
    const [present] = await round.setup.database.read([copy]);
    if (!present)
      return { copy, writes: [{ path: copy, content: bytes, options, ifVersion: null }] };
    if (isSameFile('binary', present.bytes, bytes)) return { copy, writes: [] };
  }
}

/**
 * The plans for a path, the best first. Only storing shows whether content is well-formed, so the
 * caller asks for the next when one is rejected.
 */
export async function* plansFor(round: Round, versions: Versions): AsyncGenerator<Plan, void> {
  const { state, ledger } = round;
  const { path, remote, local, entry } = versions;
  const ways = readings(path, remote.bytes, remote.options ?? ledger.optionsOf(path));
  const [theirs] = ways;
  const fresh = entryFor(round, remote, theirs.format);
  const ifVersion = local?.version ?? null;
  const take = (options: ContentOptions): Plan => ({
    writes: [{ path, content: resourceBytes(remote.bytes, options), options, ifVersion }],
    note: state.entryWrite(path, { ...fresh, format: options.format }, true),
    effect: 'pulled',
  });

  if (entry?.hash === fresh.hash) {
    const same = { ...entry, era: fresh.era, remote: remote.version };
    return yield { writes: [], note: state.entryWrite(path, same) };
  }
  // An edit outlives a local deletion, too.
  if (!local) return yield* ways.map(take);
  const { format } = local.options;
  const ours = fileBytes(local);
  const isUnchanged =
    state.isCurrent(entry) && (entry.local === ifVersion || entry.hash === hashOf(ours));
  if (isUnchanged) return yield* ways.map(take);
  if (isSameFile(format, ours, remote.bytes)) {
    const same = { ...entryFor(round, remote, format), local: local.version };
    return yield { writes: [], note: state.entryWrite(path, same) };
  }

  const combine = (content: string | Uint8Array): Plan =>
    isSameFile(format, content, remote.bytes)
      ? { ...take(theirs), effect: 'merged' }
      : {
          writes: [{ path, content, options: local.options, ifVersion }],
          note: state.entryWrite(path, fresh),
          effect: 'merged',
        };
  const isOneFormat = [entry?.format, theirs.format].every(
    (each) => each === format || each === 'auto',
  );
  if (state.isCurrent(entry) && entry.base && isMergeable(format) && isOneFormat) {
    const merged = mergeFiles(format, entry.base, ours, remote.bytes);
    if (merged !== undefined) yield combine(merged);
  }
  const resolution = await askApp(round, versions, local, theirs);
  if (resolution !== undefined) {
    if (typeof resolution === 'string' || ArrayBuffer.isView(resolution)) yield combine(resolution);
    const message = `What the resolver gave for '${path}' could not be stored.`;
    round.report({ path, code: 'sync:resolver', message });
  }
  // The remote's version keeps the path, since other devices may have built on it.
  const { copy, writes } = await placeCopy(round, local);
  for (const plan of ways.map(take)) {
    yield { ...plan, writes: [...plan.writes, ...writes], effect: 'conflicts', copy };
  }
}
