import { existsSync } from 'node:fs';
import {
  ensureChromium,
  ensurePackages,
  findFirefox,
  findProgram,
  findWebKit,
  installDebianPackages,
} from './lib/install.js';
import { runTool } from './lib/project.js';

/** Debian packages that some tests need. Where they cannot be had, those tests are skipped. */
const OPTIONAL_PACKAGES = {
  'firefox-esr': findFirefox(),
  'webkit2gtk-driver': findWebKit(),
  xvfb: findProgram(['Xvfb']),
  'libxml2-utils': findProgram(['xmllint']),
  'shared-mime-info': existsSync('/usr/share/mime/packages/freedesktop.org.xml'),
  'iso-codes': existsSync('/usr/share/xml/iso-codes'),
};

ensurePackages();
await ensureChromium();
const missing = Object.keys(OPTIONAL_PACKAGES).filter((name) => !OPTIONAL_PACKAGES[name]);
if (missing.length > 0) installDebianPackages(missing);

process.exitCode = runTool('vitest/vitest.mjs', ['run', ...process.argv.slice(2)]) ? 0 : 1;
