import type { Example } from '../samples/example.js';
import { openSample } from './database-actions.js';
import type { Workbench } from './workbench.js';

export async function openExample(workbench: Workbench, example: Example): Promise<void> {
  const { title, name = title, text, language = 'xquery', updates, target, files = [] } = example;
  const { tabs } = workbench;
  // A file that the user has changed since stays, and is the one that the example then finds.
  for (const file of files) if (!tabs.all.some((tab) => tab.name === file.name)) tabs.open(file);
  tabs.open({ name, text, language, target });
  workbench.show('query');
  await openSample(workbench);
  if (language === 'xml') workbench.validation.validate(tabs.active);
  else await workbench.runTab({ automatic: updates });
}
