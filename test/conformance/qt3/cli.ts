/**
 * Runs some test sets of QT3 and prints the failures:
 *
 *     cli.ts [SETS] [--case PATTERN] [--no-optimize] [--no-strict] [--new] [--summary]
 *            [--width 300] [--max 40] [--qt4]
 *
 * SETS is a pattern for whole names, such as 'fn-substring|op-.*'. --new hides known failures.
 * --qt4 runs the suite of XQuery 4.0 instead.
 */
import { parseArgs } from 'node:util';
import { qt4Failures } from '../qt4/known-failures.js';
import { QT4_SETTINGS, qt4TestSets } from '../qt4/suite.js';
import { qt3TestSets } from './catalog.js';
import { failuresWithoutStrict, knownFailures } from './known-failures.js';
import { describeFailure, runCase } from './run-case.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    case: { type: 'string', default: '' },
    'no-optimize': { type: 'boolean', default: false },
    'no-strict': { type: 'boolean', default: false },
    qt4: { type: 'boolean', default: false },
    new: { type: 'boolean', default: false },
    summary: { type: 'boolean', default: false },
    width: { type: 'string', default: '300' },
    max: { type: 'string', default: '40' },
  },
});

const setNames = new RegExp(`^(?:${positionals.join('|') || '.*'})$`);
const caseNames = new RegExp(values.case);
const strict = !values['no-strict'];
const { sets, mode, known } = values.qt4
  ? { sets: qt4TestSets(), mode: QT4_SETTINGS, known: qt4Failures }
  : {
      sets: qt3TestSets(),
      mode: { strict },
      known: strict ? knownFailures : failuresWithoutStrict,
    };
const settings = { ...mode, optimize: !values['no-optimize'] };
let total = 0;
let failed = 0;
let shown = 0;
for (const set of sets.filter(({ name }) => setNames.test(name))) {
  const cases = set.read().filter(({ name }) => caseNames.test(name));
  const failures = cases.flatMap((each) => runCase(each, settings) ?? []);
  total += cases.length;
  failed += failures.length;
  if (failures.length > 0)
    console.log(`== ${set.name}: ${failures.length} of ${cases.length} fail`);
  for (const failure of failures) {
    if (values.summary || (values.new && known.has(failure.name))) continue;
    if (shown++ < Number(values.max)) console.log(describeFailure(failure, Number(values.width)));
  }
}
console.log(`${total - failed} of ${total} pass`);
