/** All that the app knows of XML. The files are kept in memory, under their names. */
import { open, xq } from 'xylite/core';
import { findProblems, validate } from 'xylite/extensions/validate';

const ROLES = { xsd: 'schema', sch: 'rules', xsl: 'stylesheet', xslt: 'stylesheet' };

export const opening = open({ storage: 'memory', extensions: [validate] });

/** The address of the file that has each role. */
export const chosen = {};

/** Of several files for one role, the first has it. It may include the others. */
export async function add(files) {
  const db = (await opening).db('checker');
  // As bytes, so that problems have the file's own lines, and nothing is repaired on the way in.
  await db.putAll(files, { format: 'binary' });
  for (const { name } of files.toReversed()) {
    chosen[ROLES[name.split('.').at(-1).toLowerCase()] ?? 'document'] = `checker/${name}`;
  }
}

export async function check() {
  const store = await opening;
  const { document, schema, rules } = chosen;
  const problems = await findProblems(store, document, schema, { type: 'xsd' });
  // The rules take the structure and the types for granted.
  if (problems.some(({ level }) => level !== 'warning')) return problems;
  return [...problems, ...(await findProblems(store, document, rules, { type: 'schematron' }))];
}

/** The properties with which a `<xylite-query>` shows the document. */
export function rendering() {
  const { text, variables } = xq`doc(${chosen.document})`;
  return { query: text, variables, stylesheet: chosen.stylesheet };
}
