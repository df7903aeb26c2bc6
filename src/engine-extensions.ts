import { ExtensionSet } from './engine/extension-set.js';
import { archivesInEngine } from './extensions/archives/engine-part.js';
import csv from './extensions/csv/extension.js';
import { fullTextInEngine } from './extensions/fulltext/engine-part.js';
import hashes from './extensions/hashes/extension.js';
import { helpersInEngine } from './extensions/helpers/engine-part.js';
import html from './extensions/html/extension.js';
import http from './extensions/http/extension.js';
import { jobsInEngine } from './extensions/jobs/engine-part.js';
import json from './extensions/json/extension.js';
import { repoInEngine } from './extensions/repo/engine-part.js';
import stemmers from './extensions/stemmers/extension.js';
import xquery4 from './extensions/xquery4/extension.js';

/** What `xylite/engine` has built in: the standard extensions, without their parts for a store. */
export const engineExtensions = new ExtensionSet().add([
  archivesInEngine,
  csv,
  fullTextInEngine,
  hashes,
  helpersInEngine,
  html,
  http,
  jobsInEngine,
  json,
  repoInEngine,
  stemmers,
  xquery4,
]);
