import { wrap } from 'comlink';
import { absoluteUrl } from '../page/page.js';
import { trusted } from '../page/trusted-types.js';
import { workerFailure } from './failures.js';
import {
  type Connection,
  type ConnectionListener,
  type Endpoint,
  HELLO,
  type Notice,
} from './messages.js';
import { messageOf } from './wire-error.js';

/** The option `worker`. */
export type StandaloneWorker = string | URL | (() => Worker | Promise<Worker>);

type WorkerScript = StandaloneWorker | Blob;

/** Only a script that is not Xylite's stays silent, so this allows for a slow network. */
const START_TIMEOUT = 20_000;

const INLINED_ADVICE =
  "If the page's Content Security Policy forbids blob: workers, serve the file xylite/worker " +
  'from this origin and pass its URL as the `worker` option of open().';
const STANDALONE_ADVICE =
  'Check that the `worker` option leads to the file xylite/worker, that this origin serves it ' +
  'as JavaScript, and that the Content Security Policy allows it.';
const TRUSTED_TYPES_ADVICE = 'Under Trusted Types, allow the policy "xylite".';

/** Resolves to the worker's version. */
function whenReady(worker: Worker): Promise<string> {
  const listening = new AbortController();
  const { signal } = listening;
  let timer: ReturnType<typeof setTimeout>;
  return new Promise<string>((resolve, reject) => {
    const onMessage = ({ data }: MessageEvent<Notice | null>): void => {
      if (data?.notice === 'ready') resolve(data.version);
    };
    const onError = (event: ErrorEvent): void => {
      event.preventDefault();
      reject(event.message || 'its script was blocked or not found');
    };
    worker.addEventListener('message', onMessage, { signal });
    worker.addEventListener('error', onError, { signal });
    timer = setTimeout(reject, START_TIMEOUT, 'its script does not answer');
    worker.postMessage(HELLO);
  }).finally(() => {
    clearTimeout(timer);
    listening.abort();
  });
}

async function startWorker(script: WorkerScript): Promise<Worker> {
  let worker: Worker | undefined;
  let blobUrl: string | undefined;
  let version: string;
  try {
    if (typeof script === 'function') {
      worker = await script();
    } else if (script instanceof Blob) {
      blobUrl = URL.createObjectURL(script);
      worker = new Worker(trusted().createScriptURL(blobUrl), { name: 'xylite' });
    } else {
      worker = new Worker(trusted().createScriptURL(absoluteUrl(script)), { type: 'module' });
    }
    version = await whenReady(worker);
  } catch (error) {
    worker?.terminate?.();
    const advice = `${blobUrl ? INLINED_ADVICE : STANDALONE_ADVICE} ${TRUSTED_TYPES_ADVICE}`;
    throw workerFailure(`The worker did not start (${messageOf(error)}). ${advice}`, error);
  } finally {
    // No sooner, or WebKit fails to load the script.
    if (blobUrl) URL.revokeObjectURL(blobUrl);
  }

  if (version === XYLITE_VERSION) return worker;
  worker.terminate();
  throw workerFailure(
    `The worker is from Xylite ${version}, but the page has ${XYLITE_VERSION}. ` +
      'Serve the file xylite/worker of the installed release.',
  );
}

export async function connectToWorker(
  script: WorkerScript,
  listener: ConnectionListener,
): Promise<Connection> {
  const worker = await startWorker(script);
  const listening = new AbortController();
  const { signal } = listening;

  const onMessage = ({ data }: MessageEvent<Notice | null>): void => {
    if (data?.notice === 'exiting') listener.onCrash('it closed itself', true);
    else if (data?.notice) listener.onNotice(data);
  };
  const onError = (event: ErrorEvent): void => listener.onCrash(event.message, false);
  worker.addEventListener('message', onMessage, { signal });
  worker.addEventListener('error', onError, { signal });
  // The caller's factory may have kept the worker, and no event tells of its termination.
  const terminate = worker.terminate.bind(worker);
  worker.terminate = () => {
    terminate();
    if (!signal.aborted) listener.onCrash('it was terminated', true);
  };

  // Comlink makes a new proxy for every look at a method, and drops pending calls once its proxies
  // are collected, so the connection holds on to these.
  const { open, call, cancel, allowCommit } = wrap<Endpoint>({
    postMessage: (message, transfer = []) => worker.postMessage(message, transfer),
    addEventListener: (type, onEvent) => worker.addEventListener(type, onEvent, { signal }),
    removeEventListener: (type, onEvent) => worker.removeEventListener(type, onEvent),
  });
  return {
    endpoint: { open, call, cancel, allowCommit },
    end() {
      listening.abort();
      terminate();
    },
  };
}
