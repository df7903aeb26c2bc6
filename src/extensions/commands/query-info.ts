import {
  explanationOf,
  optionValue,
  type CompiledQuery,
  type Host,
  type OptionValues,
} from '../../interface/index.js';

type Explanation = ReturnType<CompiledQuery['explain']>;

function queryInfo({ rules, indexes, times, text }: Explanation): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : [`${title}:`, ...lines.map((line) => `- ${line}`)];
  const stages = {
    Parsing: times.parse,
    Compiling: times.check + times.optimize,
    Evaluating: times.run,
  };
  return [
    ...section(
      'Rewrites',
      rules.map(({ name, line }) => `${name} at line ${line}`),
    ),
    ...section('Indexes', indexes),
    'Optimized Query:',
    text,
    ...Object.entries(stages).flatMap(([stage, time]) =>
      time === undefined ? [] : `${stage}: ${time.toFixed(2)} ms`,
    ),
  ].join('\n');
}

/** Sends what `QUERYINFO`, `XMLPLAN` and `DOTPLAN` ask for to the trace, apart from the result. */
export function traceQueryInfo(host: Host, query: CompiledQuery, options: OptionValues): void {
  const isOn = (name: string): boolean => optionValue(options, name) === true;
  if (!['queryinfo', 'xmlplan', 'dotplan'].some(isOn)) return;
  const explained = host.extensions.run(() => query.explain());
  const plan = isOn('compplan')
    ? explained
    : explanationOf({ ...explained, after: explained.before });
  if (isOn('queryinfo')) host.events.trace(queryInfo(explained));
  if (isOn('xmlplan')) host.events.trace(plan.xml);
  if (isOn('dotplan')) host.events.trace(plan.dot);
}
