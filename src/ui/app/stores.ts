/**
 * The page's stores start with the extensions whose absence would not show as an error that names
 * them. `state/optional-extensions.ts` adds the others, so that the first answer need not wait.
 */
import { open } from '../../core.js';
import { archives } from '../../extensions/archives.js';
import { commands } from '../../extensions/commands.js';
import { csv } from '../../extensions/csv.js';
import { fulltext } from '../../extensions/fulltext.js';
import { jobs } from '../../extensions/jobs.js';
import { json } from '../../extensions/json.js';
import { repo } from '../../extensions/repo.js';
import { views } from '../../extensions/views.js';
import { defaultStores } from '../components/default-stores.js';

const extensions = [archives, commands, csv, fulltext, jobs, json, repo, views];

defaultStores.offer({ isStandard: true, open: (options) => open({ ...options, extensions }) });
