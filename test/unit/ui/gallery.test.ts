import { expect, it } from 'vitest';
import { open } from '../../../src/index.js';
import { GALLERY } from '../../../src/ui/samples/gallery.js';
import { ensureSample, SAMPLE_DATABASE } from '../../../src/ui/state/sample.js';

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
};

it.each(GALLERY)('runs the example "$title"', async ({ title, text, language, updates }) => {
  const store = await open({ storage: 'memory' });
  await ensureSample(store);
  const db = store.db(SAMPLE_DATABASE);
  const before = await db.serialize('/');
  const output = await (language === 'commands'
    ? store.execute(`OPEN ${db.name}\n${text}`)
    : db.serialize(text));
  const after = await db.serialize('/');
  await store.close();
  expect(updates ? after : output).toContain(EXPECTED[title]);
  expect(after !== before).toBe(updates ?? false);
});
