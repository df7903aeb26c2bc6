import { expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';

const heard: string[] = [];

/** Works the playground in a frame through its DOM, which is all that every browser's driver has. */
const USER = `
  const frame = document.createElement('iframe');
  Object.assign(frame, { width: 1280, height: 800, src: '/playground/' });
  document.body.append(frame);
  const inside = (root) =>
    [...root.querySelectorAll('*')].flatMap((each) => [each, ...(each.shadowRoot ? inside(each.shadowRoot) : [])]);
  const nameOf = (element) => element.getAttribute('aria-label') ?? element.textContent.trim();

  export async function find(selector, name = '') {
    for (const end = Date.now() + 60_000; Date.now() < end; ) {
      const found = inside(frame.contentDocument).find(
        (each) => each.matches(selector) && nameOf(each).includes(name) && each.getClientRects().length > 0,
      );
      if (found) return found;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    throw new Error('Found no ' + selector + ' with ' + name);
  }
  export const press = async (name, selector = 'button:enabled') => (await find(selector, name)).click();
  export async function fill(selector, name, value) {
    const field = await find(selector, name);
    field.value = value;
    for (const type of ['input', 'change']) field.dispatchEvent(new Event(type));
  }
  export async function run(query) {
    const editor = await find('.cm-content');
    editor.focus();
    const key = (key, more) => editor.dispatchEvent(
      new frame.contentWindow.KeyboardEvent('keydown', { key, bubbles: true, composed: true, cancelable: true, ...more }));
    key('a', { ctrlKey: true });
    const paste = new frame.contentWindow.Event('paste', { bubbles: true, cancelable: true });
    editor.dispatchEvent(Object.assign(paste, { clipboardData: { getData: () => query } }));
    key('Enter', { ctrlKey: true });
  }
  export async function reload() {
    frame.contentWindow.location.reload();
    await new Promise((resolve) => frame.addEventListener('load', resolve, { once: true }));
  }
  export const message = () =>
    new Promise((resolve) => frame.contentWindow.addEventListener('message', ({ data }) => resolve(data)));`;

const browser = useEveryBrowser({
  playground: true,
  routes: {
    '/user.js': USER,
    '/heard': (request, response) => void response.end(String(heard.push(request.url!))),
  },
});

test("the playground's main paths work", async () => {
  const tab = await browser.openTab();
  const seen = await tab.evaluate(async () => {
    const { find, press, fill, run, reload, message } = await importModule('/user.js');
    const output = (name: string) => press(name, '[aria-label=Output] [role=tab]');
    await find('[role=status]', '10 items in');
    await find('.row', 'Douglas fir');

    await press('New database');
    await press('Paste');
    await fill('textarea', '', 'wood,kg\nteak,26\nbalsa,4\n');
    await press('Create', 'button.primary:enabled');
    await press('teak', '.row');
    await press('Rename the selection');
    await fill('dialog input', '', 'log');
    await press('Rename', 'button.primary');
    await find('.toast', 'Renamed 1 node.');
    await run('delete node //record');
    await find('.update', 'Deleted 1 node.');
    await press('Undo');
    await find('.update', 'Undone');

    await reload();
    await find('.row');
    await run('/*/* ! map { "name": name(), "kg": number(kg) }');
    await find('[role=status]', '2 items in');
    await output('Chart');
    const chart = await find('svg.chart', 'Bar chart of kg by name');
    const bars = [...chart.querySelectorAll('rect title')].map((title: any) => title.textContent);

    await output('Preview');
    await run(
      `<img src="${location.origin}/heard" onerror="parent.parent.postMessage('refused', '*')"/>`,
    );
    await find('[role=status]', '1 item in');
    const sandbox = (await find('iframe')).getAttribute('sandbox');
    const posted = message();
    await press('Allow scripts', 'input');
    const heardOfScript = await posted;

    for (const [example, selector, text] of [
      ['Regroup a stored document', '.line', 'name="Africa"'],
      ['Find the mistakes', '[role=status]', '2 problems'],
      ['Write SQL', '.row', 'Rowan'],
      ['Templates and pipelines', '.line', 'lives for'],
    ]) {
      await press('Examples');
      await press(example);
      await output(example === 'Write SQL' ? 'Table' : 'Result');
      await find(selector, text);
    }
    return { bars, sandbox, posted: heardOfScript };
  });
  expect(seen).toEqual({
    bars: ['log: 26 (kg)', 'record: 4 (kg)'],
    sandbox: '',
    posted: 'refused',
  });
  expect(heard).toEqual([]);
});
