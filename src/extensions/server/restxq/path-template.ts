import { XyliteError } from '../../../interface/index.js';

/** `{$name}` or `{$name=regex}`, whose regex may have one level of braces. */
const VARIABLE = /\{\s*\$([^\s={}]+)\s*(?:=((?:\\.|[^\\{}]|\{[^{}]*\})*))?\}/g;

/** The argument of `%rest:path`. */
export class PathTemplate {
  readonly variables: string[] = [];
  /** For each segment, whether it has a variable. */
  readonly #varies: boolean[];
  readonly #pattern: RegExp;

  constructor(readonly written: string) {
    const path = `/${written.replace(/^\/+/, '')}`.replace(/\/$/, '');
    let source = '';
    let end = 0;
    for (const match of path.matchAll(VARIABLE)) {
      const [whole, name, regex = '[^/]+?'] = match;
      source += `${this.#literal(path.slice(end, match.index))}(?<v${this.variables.length}>${regex})`;
      this.variables.push(name);
      end = match.index + whole.length;
    }
    source += this.#literal(path.slice(end));
    const segments = path.replace(VARIABLE, '{').split('/').slice(1);
    this.#varies = segments.map((segment) => segment.includes('{'));
    try {
      this.#pattern = new RegExp(`^${source}$`, /\\p\{/i.test(source) ? 'su' : 's');
    } catch {
      throw this.#invalid('a regular expression in it is not valid');
    }
  }

  /** The variables' values. `path` is decoded and has no final slash. */
  match(path: string): string[] | undefined {
    // The root is `/` to a regular expression that may match nothing.
    const match = this.#pattern.exec(path) ?? (path === '' ? this.#pattern.exec('/') : null);
    return match ? this.variables.map((_, index) => match.groups?.[`v${index}`] ?? '') : undefined;
  }

  /** Negative if this one wins: it has more segments, or else the leftmost literal one. */
  compare(other: PathTemplate): number {
    const [own, others] = [this.#varies, other.#varies];
    if (own.length !== others.length) return others.length - own.length;
    const first = own.findIndex((varies, index) => varies !== others[index]);
    return first < 0 ? 0 : Number(own[first]) - Number(others[first]);
  }

  #literal(text: string): string {
    if (/[{}]/.test(text)) throw this.#invalid('braces hold a variable, as in {$name}');
    let decoded = text;
    try {
      decoded = decodeURIComponent(text);
    } catch {
      // A lone percent sign stands for itself.
    }
    return decoded.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  }

  #invalid(reason: string): XyliteError {
    return new XyliteError('basex:restxq', `'${this.written}' is no path template: ${reason}.`);
  }
}
