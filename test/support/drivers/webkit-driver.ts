/**
 * WebKitGTK's MiniBrowser, on a display of its own. Under WebDriver it would keep IndexedDB in
 * memory, which is other code than Safari's users run, and which no restart survives. So it starts
 * as for a user, on a page that takes the test's commands and opens the tabs.
 */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { findWebKit } from '../../../scripts/lib/install.js';
import { temporaryFolder } from '../run-folder.js';
import type { Route } from '../site.js';
import type { DrivenTab, Driver } from './driver.js';

interface Answer {
  id: number;
  value?: string;
  failure?: string;
}

const CONTROL_PAGE = `<!doctype html><meta charset="utf-8"><script>
  const tabs = [];
  async function loaded(tab, oldDocument) {
    const isLoaded = () =>
      tab.document !== oldDocument && tab.document.URL !== 'about:blank' &&
      tab.document.readyState === 'complete';
    while (!isLoaded()) await new Promise((resume) => setTimeout(resume, 10));
  }
  new EventSource('/control/commands').onmessage = async ({ data }) => {
    const { id, body } = JSON.parse(data);
    const answer = await eval('(async () => {' + body + '})()').then(
      (value) => ({ id, value }),
      (error) => ({ id, failure: String(error) }),
    );
    await fetch('/control/answers', { method: 'POST', body: JSON.stringify(answer) });
  };
</script>`;

function isRunning(child: ChildProcess | undefined): child is ChildProcess {
  return child?.pid !== undefined && child.exitCode === null && child.signalCode === null;
}

export class WebKitDriver implements Driver {
  readonly #profile = temporaryFolder('webkit');
  readonly #waiting = new Map<number, (answer: Answer) => void>();
  #browser: ChildProcess | undefined;
  #display: ChildProcess | undefined;
  #commands!: ServerResponse;
  #onListening!: () => void;
  #lastId = 0;

  readonly routes: Record<string, Route> = {
    '/control/page.html': CONTROL_PAGE,
    '/control/commands': (_request, response) => {
      this.#commands = response.setHeader('Content-Type', 'text/event-stream');
      response.write(':\n\n');
      this.#onListening();
    },
    '/control/answers': async (request, response) => {
      const answer = (await json(request)) as Answer;
      response.end();
      this.#waiting.get(answer.id)?.(answer);
    },
  };

  async start(origin: string): Promise<void> {
    const env = {
      PATH: process.env.PATH,
      HOME: this.#profile,
      DISPLAY: await this.#startDisplay(),
      NO_AT_BRIDGE: '1',
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    };
    const args = [
      '--javascript-can-open-windows-automatically=true',
      // Safari has these, and WebKitGTK leaves them off.
      '--features=StorageAPI,StorageAPIEstimate',
      `${origin}/control/page.html`,
    ];
    const browser = spawn(findWebKit()!, args, { env, stdio: 'ignore', detached: true });
    this.#browser = browser;
    await new Promise<void>((resolve, reject) => {
      this.#onListening = resolve;
      browser.on('error', reject);
      browser.on('exit', (code, signal) => reject(new Error(`WebKit ended: ${code ?? signal}`)));
    });
  }

  async openTab(url: string): Promise<DrivenTab> {
    const tab = `tabs[${++this.#lastId}]`;
    await this.#command(`await loaded(${tab} = open(${JSON.stringify(url)}));`);
    return {
      run: (expression) => this.#command(`return ${tab}.eval(${JSON.stringify(expression)});`),
      reload: async () => {
        await this.#command(`const old = ${tab}.document; ${tab}.location.reload();
          await loaded(${tab}, old);`);
      },
      close: async () => void (await this.#command(`${tab}.close(); delete ${tab};`)),
    };
  }

  async stop(): Promise<void> {
    if (isRunning(this.#browser)) {
      // It leads a process group, which has its page and storage processes too.
      process.kill(-this.#browser.pid!);
      await once(this.#browser, 'exit');
    }
    if (isRunning(this.#display)) {
      this.#display.kill();
      await once(this.#display, 'exit');
    }
  }

  async #startDisplay(): Promise<string> {
    // It picks a free number, and prints it when it is ready. It stays in this process group, so
    // that an interrupted run ends it, and with it the browser.
    const display = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.#display = display;
    await once(display, 'spawn');
    const [number] = await once(display.stdout, 'data');
    return `:${String(number).trim()}`;
  }

  /** Runs the body of an async function on the control page. */
  async #command(body: string): Promise<string> {
    const id = ++this.#lastId;
    this.#commands.write(`data: ${JSON.stringify({ id, body })}\n\n`);
    const { value, failure } = await new Promise<Answer>((resolve) =>
      this.#waiting.set(id, resolve),
    );
    this.#waiting.delete(id);
    if (failure !== undefined) throw new Error(failure);
    return value!;
  }
}
