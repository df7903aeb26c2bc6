/** An entry's name as a relative path that cannot leave the folder it is unpacked in. */
export function confinedPath(name: string): string {
  const segments = name.replace(/^[A-Za-z]:[/\\]/, '').split(/[/\\]/);
  return segments.filter((segment) => !/^\.{0,2}$/.test(segment)).join('/');
}

/** Tests file names against BaseX's patterns, such as `*.xml, *.rel?`. Case does not count. */
export function fileFilter(patterns: string): (path: string) => boolean {
  const globs = patterns.split(',').map((glob) => glob.trim().toLowerCase());
  return (path) => {
    const name = path.slice(path.lastIndexOf('/') + 1).toLowerCase();
    return globs.some((glob) => matchesGlob(name, glob));
  };
}

/** Goes back only to the last `*`, where a regular expression could take exponential time. */
export function matchesGlob(name: string, glob: string): boolean {
  let inGlob = 0;
  let afterStar = -1;
  let retryAt = 0;
  for (let inName = 0; inName < name.length;) {
    if (glob[inGlob] === '*') {
      afterStar = ++inGlob;
      retryAt = inName;
    } else if (glob[inGlob] === '?' || glob[inGlob] === name[inName]) {
      const isPair = glob[inGlob++] === '?' && (name.codePointAt(inName) ?? 0) > 0xffff;
      inName += isPair ? 2 : 1;
    } else if (afterStar < 0) {
      return false;
    } else {
      inGlob = afterStar;
      inName = ++retryAt;
    }
  }
  return /^\**$/.test(glob.slice(inGlob));
}
