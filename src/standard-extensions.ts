/** The extensions that `xylite`, `xylite/worker` and the command have built in. */
import type { WorkerExtension } from './database/host/extension.js';
import * as archives from './extensions/archives/extension.js';
import * as commands from './extensions/commands/extension.js';
import * as csv from './extensions/csv/extension.js';
import * as fulltext from './extensions/fulltext/extension.js';
import * as hashes from './extensions/hashes/extension.js';
import * as helpers from './extensions/helpers/extension.js';
import * as html from './extensions/html/extension.js';
import * as http from './extensions/http/extension.js';
import * as jobs from './extensions/jobs/extension.js';
import * as json from './extensions/json/extension.js';
import * as repo from './extensions/repo/extension.js';
import * as results from './extensions/results/extension.js';
import * as stemmers from './extensions/stemmers/extension.js';
import * as views from './extensions/views/extension.js';
import * as xquery4 from './extensions/xquery4/extension.js';

/** By name, with what they export to the extensions that require them. */
export const standardModules = {
  archives,
  commands,
  csv,
  fulltext,
  hashes,
  helpers,
  html,
  http,
  jobs,
  json,
  repo,
  results,
  stemmers,
  views,
  xquery4,
};

export default Object.values(standardModules).map((module): WorkerExtension => module.default);
