import { readFileSync } from 'node:fs';
import type { Locator, Page } from 'playwright';
import { settled } from './settling.js';

export type Upload = string | { name: string; mimeType: string; buffer: Buffer };

export const upload = (name: string, content: string | Uint8Array): Upload => ({
  name,
  mimeType: '',
  buffer: Buffer.from(content),
});

/** Works the playground as a user does, by the names that a screen reader would give. */
export class Playground {
  readonly page: Page;
  readonly editor: Locator;
  readonly output: Locator;
  /** The upper visualisation and the lower. */
  readonly views: Locator[];

  constructor(page: Page) {
    this.page = page;
    this.editor = page.locator('xylite-editor .cm-content');
    this.output = page.locator('xylite-output-panel');
    this.views = [0, 1].map((position) => page.locator('xylite-view-panel').nth(position));
  }

  button(name: string | RegExp, within: Locator | Page = this.page): Locator {
    return within.getByRole('button', { name, exact: true });
  }

  tab(name: string, within: Locator | Page = this.page): Locator {
    return within.getByRole('tab', { name, exact: true });
  }

  dialog(name: string): Locator {
    return this.page.getByRole('dialog', { name });
  }

  /** Presses Escape in a dialog, once it has opened. */
  async dismiss(name: string): Promise<void> {
    await this.dialog(name).waitFor();
    await this.page.keyboard.press('Escape');
    await this.dialog(name).waitFor({ state: 'detached' });
  }

  /** Waits until the text is on the screen. */
  sees(text: string | RegExp, within: Locator | Page = this.page): Promise<void> {
    return within.getByText(text).filter({ visible: true }).first().waitFor();
  }

  settled(): Promise<void> {
    return settled(this.page);
  }

  async result(): Promise<string> {
    return (await this.output.locator('.line').allTextContents()).join('\n');
  }

  async type(text: string): Promise<void> {
    await this.editor.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async run(text: string): Promise<void> {
    await this.type(text);
    await this.page.keyboard.press('Control+Enter');
  }

  /** Runs a line from the input bar. */
  async enter(mode: 'Search' | 'XQuery' | 'Command', text: string): Promise<void> {
    await this.page.getByLabel('Input mode').selectOption({ label: mode });
    await this.page.getByLabel('Input bar').fill(text);
    await this.page.getByLabel('Input bar').press('Enter');
  }

  async choose(menu: string, item: string | RegExp): Promise<void> {
    await this.button(menu).click();
    await this.page.getByRole('menuitem', { name: item }).click();
  }

  async show(view: string, position = 0): Promise<Locator> {
    await this.tab(view, this.views[position]).click();
    return this.views[position];
  }

  async pickFiles(open: () => Promise<void>, files: Upload | Upload[]): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), open()]);
    await chooser.setFiles(files as string[]);
  }

  async startLoading(files: Upload | Upload[], button = 'Choose files'): Promise<void> {
    await this.button('New database').click();
    await this.pickFiles(() => this.button(button).click(), files);
    await this.button('Create').click();
  }

  async load(files: Upload | Upload[], button?: string): Promise<void> {
    await this.startLoading(files, button);
    await this.dialog('New database').waitFor({ state: 'detached', timeout: 120_000 });
  }

  async download(start: () => Promise<void>): Promise<{ name: string; content: Buffer }> {
    const [file] = await Promise.all([this.page.waitForEvent('download'), start()]);
    return { name: file.suggestedFilename(), content: readFileSync(await file.path()) };
  }
}
