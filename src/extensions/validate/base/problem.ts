import { XyliteError, type ValidationProblem, type XNode } from '../../../interface/index.js';

export interface Problem extends ValidationProblem {
  /** Absent if the document was given as text. */
  readonly node?: XNode;
}

export const isError = ({ level }: Problem): boolean => level !== 'warning';

/** As BaseX writes it: `a.xml, 3:9: message`. */
export function problemText({ uri, line, column, message }: Problem): string {
  const place = [uri, [line, column].filter(Boolean).join(':')].filter(Boolean).join(', ');
  return place === '' ? message : `${place}: ${message}`;
}

/** The first error, and how many follow it. */
export function summaryOf(problems: readonly Problem[]): string {
  const [first, ...others] = problems.filter(isError);
  return problemText(first) + (others.length > 0 ? ` (and ${others.length} more)` : '');
}

/** BaseX's functions report these like problems of the document. */
export class BrokenSchema extends XyliteError {
  constructor(readonly faults: readonly Problem[]) {
    const lines = faults.slice(0, 5).map(problemText);
    super('validate:error', `The schema is broken: ${lines.join(' ')}`);
  }
}

export function brokenSchema(message: string, place: Partial<Problem> = {}): BrokenSchema {
  return new BrokenSchema([{ ...place, level: 'fatal', message }]);
}
