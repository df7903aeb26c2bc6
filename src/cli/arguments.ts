import { parseArgs } from 'node:util';
import { XyliteError } from '../errors/xylite-error.js';

export const USAGE = `Usage: xylite [options] [query | query file | command file.bxs | -]
       xylite serve --data <folder> [options]

  -i <input>      Query this file or folder; - is standard input
  -I <text>       Query this text
  -q <query>      Run this query
  -c <commands>   Run these commands, or the commands in this file
  -b <name=value> Bind a variable
  -s <name=value> Set a serialization parameter
  -o <file>       Write the output to this file
  --option <name=value>
                  Set an option of put for the inputs, such as xinclude=true
  --xslt <file>   Transform the one input with this stylesheet; -b sets its parameters
  --xslt1         With --xslt, behave as xsltproc does where XSLT 3.0 differs
  --data <folder> Work on the store in this folder
  --console       Then read commands and queries a line at a time
  --playground    Serve the playground on this machine
  --port <number> The playground's port (4747)
  -h, --help      Show this help
  --version       Show the version

Inputs, commands and queries run in the order given, by default on a store in
memory. With none of them, a terminal gets the console.
Without -i, a query that needs a document reads it from standard input.`;

/** A `bare` argument is a query, or the name of a file with a query or with commands. */
export interface Step {
  readonly kind: 'input' | 'text' | 'query' | 'commands' | 'bare';
  readonly value: string;
}

export interface Arguments {
  readonly steps: Step[];
  readonly bindings: Record<string, string>;
  readonly serialization: Record<string, string>;
  readonly inputOptions: Record<string, string | number | boolean>;
  readonly output: string | undefined;
  readonly data: string | undefined;
  readonly stylesheet: string | undefined;
  readonly asXslt1: boolean;
  readonly isConsole: boolean;
  readonly action: 'run' | 'help' | 'version' | 'playground';
  readonly port: number;
}

const OPTIONS = {
  input: { type: 'string', short: 'i', multiple: true },
  text: { type: 'string', short: 'I', multiple: true },
  query: { type: 'string', short: 'q', multiple: true },
  commands: { type: 'string', short: 'c', multiple: true },
  bind: { type: 'string', short: 'b', multiple: true },
  serialization: { type: 'string', short: 's', multiple: true },
  output: { type: 'string', short: 'o' },
  option: { type: 'string', multiple: true },
  data: { type: 'string' },
  xslt: { type: 'string' },
  xslt1: { type: 'boolean', default: false },
  console: { type: 'boolean', default: false },
  playground: { type: 'boolean' },
  // Browsers keep data by port, so the default is the same every time.
  port: { type: 'string', default: '4747' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

const STEP_OPTIONS = ['input', 'text', 'query', 'commands'] as const;

export function usageError(message: string): XyliteError {
  return new XyliteError('xylite:usage', `${message}\nTry xylite --help.`);
}

/** Reads `a=1` and `a=1,b=2`. A comma that no `name=` follows, or a doubled one, is data. */
function readPairs(lists: readonly string[] = []): Record<string, string> {
  const pairs = lists.flatMap((list) => list.split(/(?<!,),(?=\$?[\w:.-]+=)/));
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, value] = /^\$?((?:Q?\{[^}]*\})?[^=]+)=(.*)$/s.exec(pair) ?? [];
      if (name === undefined) throw usageError(`Expected name=value, not "${pair}".`);
      return [name, value.replaceAll(',,', ',')];
    }),
  );
}

function typed(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^\d+$/.test(text) ? Number(text) : text;
}

export function readArguments(args: string[]): Arguments {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
  } catch (error) {
    throw usageError((error as Error).message);
  }
  const { values, tokens } = parsed;
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) {
    throw usageError(`"${values.port}" is not a port.`);
  }

  const steps: Step[] = [];
  for (const token of tokens) {
    if (token.kind === 'positional') steps.push({ kind: 'bare', value: token.value });
    if (token.kind !== 'option') continue;
    const kind = STEP_OPTIONS.find((name) => name === token.name);
    if (kind) steps.push({ kind, value: token.value! });
  }
  return {
    steps,
    bindings: readPairs(values.bind),
    serialization: readPairs(values.serialization),
    inputOptions: Object.fromEntries(
      Object.entries(readPairs(values.option)).map(([name, text]) => [name, typed(text)]),
    ),
    output: values.output,
    data: values.data,
    stylesheet: values.xslt,
    asXslt1: values.xslt1,
    isConsole: values.console,
    action: (['help', 'version', 'playground'] as const).find((name) => values[name]) ?? 'run',
    port: Number(values.port),
  };
}
