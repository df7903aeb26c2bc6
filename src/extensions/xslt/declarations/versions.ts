/** The versions of packages, such as `2.0.5` and `3.10-alpha`, and ranges of them. */
import { collapseWhitespace, compareCodepoints, isNCName } from '../../../interface/index.js';

export type Version = readonly (number | string)[];

export function parseVersion(text: string): Version | undefined {
  const match = /^(\d+(?:\.\d+)*)(?:-(.+))?$/.exec(text);
  const name = match?.at(2);
  if (!match || (name !== undefined && !isNCName(name))) return undefined;
  return [...match[1].split('.').map(Number), ...(name === undefined ? [] : [name])];
}

function withoutTrailingZeros(version: Version): Version {
  const numbers = version.filter((portion) => typeof portion === 'number');
  while (numbers.at(-1) === 0) numbers.pop();
  return [...numbers, ...version.filter((portion) => typeof portion === 'string')];
}

export function compareVersions(first: Version, second: Version): number {
  const [left, right] = [withoutTrailingZeros(first), withoutTrailingZeros(second)];
  // A name comes before the end, and the end before a number.
  const rank = (portion: number | string | undefined): number =>
    typeof portion === 'string' ? -2 : (portion ?? -1);
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [a, b] = [left.at(index), right.at(index)];
    const order =
      typeof a === 'string' && typeof b === 'string' ? compareCodepoints(a, b) : rank(a) - rank(b);
    if (order !== 0) return order;
  }
  return 0;
}

export type VersionTest = (version: Version) => boolean;

/** `undefined` if the text is no range. */
export function parseVersionRanges(text: string): VersionTest | undefined {
  if (text === '*') return () => true;
  const ranges = text.split(',').map((range) => parseRange(collapseWhitespace(range)));
  return ranges.every((range) => range !== undefined)
    ? (version) => ranges.some((range) => range(version))
    : undefined;
}

function parseRange(text: string): VersionTest | undefined {
  const bounds = /^(?:(\S+) )?to (\S+)$/.exec(text);
  if (bounds) {
    const lowest = bounds.at(1) === undefined ? () => true : parseRange(`${bounds[1]}+`);
    const [within, highest] = [parseRange(bounds[2]), parseVersion(bounds[2].replace(/\.\*$/, ''))];
    if (!lowest || !within || !highest) return undefined;
    return (version) =>
      lowest(version) && (within(version) || compareVersions(version, highest) <= 0);
  }
  const given = parseVersion(text.replace(/(\.\*|\+)$/, ''));
  if (!given) return undefined;
  if (text.endsWith('+')) return (version) => compareVersions(version, given) >= 0;
  if (text.endsWith('*'))
    return (version) => given.every((portion, index) => portion === (version.at(index) ?? 0));
  return (version) => compareVersions(version, given) === 0;
}
