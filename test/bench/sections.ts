import type { Section } from './bench.js';
import { cancellingSection } from './sections/cancelling.js';
import { formatsSection } from './sections/formats.js';
import { fullTextSection } from './sections/full-text.js';
import { insertLookupSection } from './sections/insert-lookup.js';
import { loadingSection } from './sections/loading.js';
import { playgroundSection } from './sections/playground.js';
import { programsSection } from './sections/programs.js';
import { queriesSection } from './sections/queries.js';
import { scalingSection } from './sections/scaling.js';
import { syncSection } from './sections/sync.js';
import { serverSection } from './sections/server.js';
import { updatesSection } from './sections/updates.js';
import { validationSection } from './sections/validation.js';
import { xsltSection } from './sections/xslt.js';

export const SECTIONS: Section[] = [
  queriesSection,
  programsSection,
  loadingSection,
  formatsSection,
  insertLookupSection,
  updatesSection,
  fullTextSection,
  validationSection,
  xsltSection,
  cancellingSection,
  scalingSection,
  playgroundSection,
  serverSection,
  syncSection,
];
