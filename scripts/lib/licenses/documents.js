/** What is shipped about the third-party works in some modules. */
import { manifest } from '../project.js';
import { worksIn } from './packages.js';

/** The package's file of licence texts, in `dist`. */
export const LICENSES_FILE = 'third-party-licenses.md';

const INTRODUCTION = `# Third-party licences

Xylite is under the ${manifest.license} licence. The files beside this one also contain code or data
of the works below, each under its own licence.`;

/** Every licence text in full, as Markdown that also reads as plain text. */
export function licenseDocument(moduleIds) {
  const sections = worksIn(moduleIds).map(({ name, version, license, texts }) => {
    const heading = ['##', name, version, license && `(${license})`].filter(Boolean).join(' ');
    return [heading, ...texts.map(indented)].join('\n\n');
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}

/** As a block of code, a text's own markup does not mix with the document's. */
function indented(text) {
  return text
    .replaceAll('\r\n', '\n')
    .trimEnd()
    .replace(/^(?=.)/gm, '    ');
}

/** A comment that minifiers keep, for the start of a script. It is empty if none is needed. */
export function noticeFor(moduleIds, licensesFile = LICENSES_FILE) {
  const names = new Set(worksIn(moduleIds).map(({ name }) => name));
  if (names.size === 0) return '';
  const contents = [...names].join(', ');
  return `/*! Xylite (${manifest.license}), with ${contents}. Licences: ${licensesFile} */\n`;
}
