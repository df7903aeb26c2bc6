import { expect, it } from 'vitest';
import { open, type Store } from '../../../src/index.js';
import type { Example } from '../../../src/ui/samples/example.js';
import { GALLERY } from '../../../src/ui/samples/gallery.js';
import { ensureSample, SAMPLE_DATABASE } from '../../../src/ui/state/sample.js';
import { Shelf } from '../../../src/ui/state/shelf.js';
import { Workbench } from '../../../src/ui/state/workbench.js';

/** Part of what each example gives; for an update, of the sample afterwards. */
const EXPECTED: Record<string, string> = {
  'Find by name': '<latin>Pinus longaeva</latin>',
  'Compare numbers': 'African blackwood',
  'Go up and sideways': 'Kapok',
  'Filter and sort': 'Coast redwood',
  'Group and count': '<region name="Africa" trees="3" tallest="55"/>',
  'Write a function': 'Balsa: 1.5 kg',
  'Tumbling window': 'ranks="41-47"',
  'Sliding window': 'Bristlecone pine outlives Alerce by 1200 years',
  'Search the prose': 'needs fire',
  'Stems and typos': 'backs of violins',
  'Rank by relevance': 'Venice',
  'Change a copy': '<species>Ochroma pyramidale</species>',
  'Plant a tree': 'Corylus avellana',
  'Update many nodes': 'ancient="yes"',
  'XML to JSON': '"Baobab"',
  'Join JSON with XML': '"kg":26',
  'XML to CSV': 'Koa,Oceania,610',
  'Read CSV': 'Carpinus betulus',
  'Templates and pipelines': 'Bristlecone pine lives for 4800 years.',
  'Records and maps': '"name":"Europe"',
  'Run a script': '47 trees',
  'Make a web page': '<i>silver</i> underside',
  'Regroup a stored document': '<region name="Africa">',
  'Find the mistakes': '"path":"/walk[1]/stop[3]"',
  'Check your own rules': 'Douglas fir is taller',
  'Write SQL': '"takings"',
  'From XML into a table': 'Africa: 55',
  'Import another tab': 'African blackwood',
};

/** As the playground runs it, and for a document as it validates it. */
async function outputOf(store: Store, example: Example): Promise<string> {
  const { title, name = title, text, language = 'xquery', target, files = [] } = example;
  const workbench = new Workbench(store, new Shelf());
  await workbench.openDatabase(SAMPLE_DATABASE);
  for (const file of files) workbench.tabs.open(file);
  workbench.tabs.open({ name, text, language, target });
  const { exploration, validation, tabs } = workbench;
  if (language === 'xml') {
    validation.validate(tabs.active);
    await expect.poll(() => validation.findings?.problems, { timeout: 60_000 }).toBeDefined();
    return JSON.stringify(validation.findings?.problems);
  }
  await workbench.runTab();
  const { failure } = exploration.outcome!;
  if (failure) return `${failure.code}: ${failure.message}`;
  return (await exploration.ask('download', {})).blob.text();
}

it.each(GALLERY)('runs the example "$title"', async (example) => {
  const { title, updates } = example;
  const store = await open({ storage: 'memory' });
  await ensureSample(store);
  const db = store.db(SAMPLE_DATABASE);
  const before = await db.serialize('/');
  const output = await outputOf(store, example);
  const after = await db.serialize('/');
  await store.close();
  expect(updates ? after : output).toContain(EXPECTED[title]);
  expect(after !== before).toBe(updates ?? false);
});
