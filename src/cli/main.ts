#!/usr/bin/env node
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { XyliteError } from '../errors/xylite-error.js';
import { readArguments, USAGE } from './arguments.js';
import { describeFailure } from './failures.js';
import { servePlayground } from './playground-server.js';

const EXIT_CODES = { failure: 1, usage: 2 };

/** Each branch imports what it needs, so that the server's first thread holds no engine. */
async function main(args: string[]): Promise<void> {
  if (parentPort && workerData?.gauges) {
    const { commandExtensions } = await import('./extensions.js');
    const { runStoreThread } = await import('./serve/store-thread.js');
    return runStoreThread(parentPort, workerData, commandExtensions({ system: true }));
  }
  if (args[0] === 'serve') {
    return (await import('./serve/serve.js')).serve(args.slice(1), new URL(import.meta.url));
  }
  const given = readArguments(args);
  switch (given.action) {
    case 'help':
      return console.log(USAGE);
    case 'version':
      return console.log(XYLITE_VERSION);
    case 'playground': {
      const address = await servePlayground(join(import.meta.dirname, 'playground'), given.port);
      return console.log(`The playground is at ${address}`);
    }
    case 'run':
      if (given.stylesheet !== undefined)
        return (await import('./transform.js')).transformInput(given.stylesheet, given);
      return (await import('./run-steps.js')).runSteps(given);
  }
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

// Not awaited: the modules that it imports may import this one, and would wait for it.
main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(describeFailure(error));
  const isMisuse = error instanceof XyliteError && error.code === 'xylite:usage';
  process.exitCode = isMisuse ? EXIT_CODES.usage : EXIT_CODES.failure;
});
