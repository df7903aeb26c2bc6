/** What TypeScript makes of an `enum`. */
const COMPILED_ENUM = /var (\w+);\n\(function \(\1\) \{(.*?)\}\)\(\1 \|\| \(\1 = \{\}\)\);/gs;
const MEMBER = /\["(\w+)"\] = (-?\d+|"[^"]*")/g;

/** One file gives an enum a second name, and the bundler does not see through that. */
const ALIAS = 'const $ = TAG_ID;';

/**
 * Removes from the worker's parse5 what tree-shaking cannot. If a new version no longer matches
 * these patterns, it is only larger. `test/browser/deferred-packages.test.ts` compares the two.
 */
export function slimParse5() {
  return {
    name: 'xylite:slim-parse5',
    transform: {
      filter: { id: /node_modules\/parse5\// },
      handler: (source) => ({ code: restoreEnums(dropLocations(source)), moduleType: 'ts' }),
    },
  };
}

/** Xylite does not set the option `sourceCodeLocationInfo`. */
function dropLocations(source) {
  return source.replace(/\b(this|p)\.options\.sourceCodeLocationInfo(?! = )/g, 'false');
}

/** A compiled enum is an object with every member's name. A `const enum` leaves only values. */
function restoreEnums(source) {
  const restored = source.replace(COMPILED_ENUM, (_whole, name, body) => {
    const members = Array.from(body.matchAll(MEMBER), ([, key, value]) => `${key} = ${value}`);
    return `const enum ${name} { ${members.join(', ')} }`;
  });
  if (!restored.includes(ALIAS)) return restored;
  return restored.replace(ALIAS, '').replaceAll('$.', 'TAG_ID.');
}
