import type { TemplateResult } from 'lit';
import type { RecordTypes } from '../../index.js';
import { labelledDropDown } from '../controls/drop-down.js';
import { formatCount } from '../controls/format.js';

/** Lets the user say which elements are the rows, the points or the things to find. */
export function recordChoice(
  label: string,
  types: RecordTypes | undefined,
  choose: (step: string) => void,
): TemplateResult {
  const options = (types?.records ?? []).map(
    ({ step, label: name, count }) => [step, `${name} (${formatCount(count)})`] as const,
  );
  return labelledDropDown(label, options, types?.record, choose);
}
