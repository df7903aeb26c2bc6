/** The browsers, servers, tools and data that some tests need, and where to get each. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findFirefox, findProgram, findWebKit, installDebianPackages } from './install.js';
import { run } from './project.js';

const CONDA_FOLDER = join(homedir(), '.cache', 'xylite', 'conda');

const existing = (path) => (existsSync(path) ? path : undefined);

/** `name` is a program on PATH, or the full path of a file. */
function fromDebian(name, ...packages) {
  const find = () => (name.startsWith('/') ? existing(name) : findProgram([name]));
  return { debian: packages, find };
}

const TEST_PROGRAMS = {
  Firefox: { debian: ['firefox-esr'], find: findFirefox },
  WebKit: { debian: ['webkit2gtk-driver', 'xvfb'], find: findWebKit },
  xmllint: fromDebian('xmllint', 'libxml2-utils'),
  'shared-mime-info': fromDebian(
    '/usr/share/mime/packages/freedesktop.org.xml',
    'shared-mime-info',
  ),
  'iso-codes': fromDebian('/usr/share/xml/iso-codes', 'iso-codes'),
  xsltproc: fromDebian('xsltproc', 'xsltproc'),
  'docbook-xsl': fromDebian('/usr/share/xml/docbook/stylesheet/docbook-xsl', 'docbook-xsl'),
  'docbook5-xml': fromDebian('/usr/share/xml/docbook/schema/xsd/5.0', 'docbook5-xml'),
  xmlsec1: fromDebian('xmlsec1', 'xmlsec1'),
  basexclient: fromDebian('basexclient', 'basex'),
  basexserver: fromDebian('basexserver', 'basex'),
  cadaver: fromDebian('cadaver', 'cadaver'),
  litmus: fromDebian('litmus', 'litmus'),
  lighttpd: fromDebian('/usr/lib/lighttpd/mod_webdav.so', 'lighttpd', 'lighttpd-mod-webdav'),
  CouchDB: fromConda('couchdb', 'couchdb'),
  SeaweedFS: fromConda('weed', 'seaweedfs'),
};

/** Each package has a folder of its own, so that their dependencies cannot clash. */
function fromConda(program, conda) {
  const find = () => existing(join(CONDA_FOLDER, conda, 'bin', program)) ?? findProgram([program]);
  return { conda, find };
}

/** The path of what a test needs, or `undefined` if it is absent and the test is to be skipped. */
export function testProgram(name) {
  return TEST_PROGRAMS[name].find();
}

export function missingTestPrograms() {
  return Object.keys(TEST_PROGRAMS).filter((name) => !testProgram(name));
}

export function installTestPrograms() {
  const missing = missingTestPrograms().map((name) => TEST_PROGRAMS[name]);
  const debian = missing.flatMap((program) => program.debian ?? []);
  if (debian.length > 0) installDebianPackages(debian);
  for (const { conda } of missing.filter((program) => program.conda)) {
    if (!findProgram(['micromamba'])) throw new Error(`Installing ${conda} takes micromamba.`);
    const folder = join(CONDA_FOLDER, conda);
    run('micromamba', ['create', '--yes', '--quiet', '-p', folder, '-c', 'conda-forge', conda]);
  }
}
