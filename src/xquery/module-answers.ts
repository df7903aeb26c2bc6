import type { ModuleSource, Resolver } from './context/dynamic-context.js';

export interface ModuleAnswer {
  readonly namespace: string;
  readonly locations: readonly string[];
  readonly sources: readonly ModuleSource[];
}

/** Asks a resolver for each module once, whether to check a kept plan or to compile a new one. */
export class ModuleAnswers implements Resolver {
  /** The answers since the last comparison began, if it held, or else since it failed. */
  used: ModuleAnswer[] = [];
  readonly #answers = new Map<string, ModuleAnswer>();

  constructor(private readonly resolver: Resolver | undefined) {}

  get characters(): number {
    return this.used
      .flatMap(({ sources }) => sources)
      .reduce((sum, { source }) => sum + source.length, 0);
  }

  module(namespace: string, locations: readonly string[]): readonly ModuleSource[] {
    const key = JSON.stringify([namespace, locations]);
    let answer = this.#answers.get(key);
    if (!answer) {
      const given = this.resolver?.module?.(namespace, locations) ?? [];
      // The app may change its objects later.
      answer = { namespace, locations, sources: given.map(({ source, uri }) => ({ source, uri })) };
      this.#answers.set(key, answer);
    }
    if (!this.used.includes(answer)) this.used.push(answer);
    return answer.sources;
  }

  /** Whether the same questions get the same answers. None is asked after the first that does not. */
  repeats(earlier: readonly ModuleAnswer[]): boolean {
    this.used = [];
    const isSame = earlier.every(({ namespace, locations, sources }) =>
      sameSources(sources, this.module(namespace, locations)),
    );
    if (!isSame) this.used = [];
    return isSame;
  }
}

function sameSources(left: readonly ModuleSource[], right: readonly ModuleSource[]): boolean {
  return (
    left.length === right.length &&
    left.every(
      ({ source, uri }, index) => uri === right[index].uri && source === right[index].source,
    )
  );
}
