/** Runs functions in a page or a worker, the same way whichever browser it is in. */

/** A value that stays where it was made. */
export interface Handle<T> {
  evaluate<R>(work: (value: T) => R): Promise<Awaited<R>>;
  jsonValue(): Promise<T>;
}

/** JSON, and the values beyond it that tests pass around. Both functions run on either side. */
function encode(value: unknown): string {
  return JSON.stringify([value], (_key, each) => {
    if (typeof each === 'bigint') return { $bigint: String(each) };
    return each instanceof Uint8Array ? { $bytes: [...each] } : each;
  });
}

function decode(text: string): any {
  const [value] = JSON.parse(text, (_key, each) => {
    if (each?.$bigint) return BigInt(each.$bigint);
    return each?.$bytes ? Uint8Array.from(each.$bytes) : each;
  });
  return value ?? undefined;
}

function callOf(work: (argument: any) => unknown, argument: unknown): string {
  return `(${work})((${decode})(${JSON.stringify(encode(argument))}))`;
}

export class Realm {
  readonly #run: (expression: string) => Promise<string>;
  #lastHandle = 0;

  constructor(run: (expression: string) => Promise<string>) {
    this.#run = run;
  }

  /** `work` is sent as its source, so it can use nothing of the test's but `argument`. */
  evaluate<R, A>(work: (argument: A) => R, argument?: A): Promise<Awaited<R>> {
    return this.#valueOf(callOf(work, argument));
  }

  async evaluateHandle<R, A>(work: (argument: A) => R, argument?: A): Promise<Handle<Awaited<R>>> {
    const name = `self.handle${++this.#lastHandle}`;
    await this.#valueOf(`void (${name} = await ${callOf(work, argument)})`);
    return {
      evaluate: (use) => this.#valueOf(`(${use})(${name})`),
      jsonValue: () => this.#valueOf(name),
    };
  }

  async #valueOf(expression: string): Promise<any> {
    const answer = await this.#run(`(async () => ({ value: await (${expression}) }))()
      .catch((error) => ({ failure: String(error) }))
      .then(${encode})`);
    const { value, failure } = decode(answer);
    if (failure !== undefined) throw new Error(failure);
    return value;
  }
}
