import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { findProgram, installDebianPackages } from '../../../scripts/lib/install.js';
import { bestOf, warmMedian } from '../measure.js';

const PEERS = {
  BaseX: {
    jar: process.env.BASEX_JAR ?? '/usr/share/java/basex.jar',
    debianPackage: 'basex',
  },
  Saxon: {
    jar: process.env.SAXON_JAR ?? '/usr/share/java/Saxon-HE.jar',
    debianPackage: 'libsaxonhe-java',
  },
};

/** In milliseconds. */
const VERY_SLOW = 5000;

/** Saxon 9.9 prints this each time that it balances an array. */
const SAXON_DEBUG_LINE = /^Balance l=/;

export type PeerName = keyof typeof PEERS;

function ensureInstalled(name: PeerName): void {
  const { jar, debianPackage } = PEERS[name];
  const missing = [];
  if (!existsSync(jar)) missing.push(debianPackage);
  if (!findProgram(['javac'])) missing.push('default-jdk-headless');
  if (missing.length === 0 || installDebianPackages(missing)) return;
  throw new Error(
    `${name} needs a JDK and ${jar}. Install ${missing.join(' and ')}, ` +
      `set ${name.toUpperCase()}_JAR, or leave it out with --peers.`,
  );
}

/** An engine in a JVM of its own, which times its work itself. One request at a time. */
export class JavaPeer {
  readonly name: PeerName;
  readonly #arguments: string[];
  #process!: ChildProcess;
  #answers!: AsyncIterator<string>;

  constructor(name: PeerName, folder: string) {
    ensureInstalled(name);
    const classPath = ['-cp', [PEERS[name].jar, folder].join(delimiter)];
    const sources = ['Peer.java', `${name}Peer.java`].map((file) =>
      join(import.meta.dirname, file),
    );
    execFileSync('javac', [...classPath, '-d', folder, ...sources]);

    this.name = name;
    const options = ['-Xss16m', `-Dorg.basex.path=${folder}`];
    this.#arguments = [...classPath, ...options, `${name}Peer`];
    this.#start();
  }

  async version(): Promise<string> {
    return (await this.#ask('version', '')).output;
  }

  /** Loads a file or a folder, in BaseX as the database `xmark`, and gives the milliseconds. */
  async load(path: string): Promise<number> {
    return (await this.#ask('load', path)).time;
  }

  /** Runs BaseX commands. */
  command(script: string): Promise<{ time: number; output: string }> {
    return this.#ask('command', script);
  }

  async serialize(query: string): Promise<string> {
    return (await this.#ask('query', query)).output;
  }

  /** The median milliseconds of warm runs. */
  time(query: string, budget: number): Promise<number> {
    return warmMedian(async () => (await this.#ask('time', query)).time, budget);
  }

  /** Like `time`, with the answer. A very slow query runs only once. */
  async measure(query: string, budget: number): Promise<{ time: number; output: string }> {
    const first = await this.#ask('query', query);
    return first.time > VERY_SLOW ? first : { ...first, time: await this.time(query, budget) };
  }

  /**
   * The best time after one run to warm up, and the answer. A first run that takes over `cap`
   * milliseconds ends the JVM, and so what was loaded; its time is `Infinity`.
   */
  async best(
    query: string,
    budget: number,
    cap: number,
  ): Promise<{ time: number; output?: string }> {
    // Starting the JVM and the engine is no part of the run.
    await this.#ask('query', '1');
    let isStopped = false;
    const timer = setTimeout(() => (isStopped = this.#process.kill()), cap);
    const first = await this.#ask('query', query)
      .catch((error) => (isStopped ? undefined : Promise.reject(error)))
      .finally(() => clearTimeout(timer));
    if (!first || isStopped) {
      this.#start();
      return { time: Infinity };
    }
    const time = await bestOf(async () => (await this.#ask('time', query)).time, budget);
    return { time, output: first.output };
  }

  close(): void {
    this.#process.kill();
  }

  #start(): void {
    this.#process = spawn('java', this.#arguments);
    createInterface({ input: this.#process.stderr! }).on('line', (line) => {
      if (!SAXON_DEBUG_LINE.test(line)) console.error(line);
    });
    this.#answers = createInterface({ input: this.#process.stdout! })[Symbol.asyncIterator]();
  }

  async #ask(verb: string, argument: string): Promise<{ time: number; output: string }> {
    this.#process.stdin!.write(`${verb} ${Buffer.from(argument).toString('base64')}\n`);
    const { value, done } = await this.#answers.next();
    if (done) throw new Error(`${this.name} has exited.`);
    const [status, nanoseconds, encoded] = value.split(' ');
    const output = Buffer.from(encoded, 'base64').toString();
    if (status !== 'ok') throw new Error(`${this.name}: ${output}`);
    return { time: Number(nanoseconds) / 1e6, output };
  }
}
