/** Refuses a change that would leave a document invalid, while the change is still a plan. */
import {
  XyliteError,
  type ChangeGuard,
  type Database,
  type FunctionLookup,
  type Operation,
} from '../../../interface/index.js';
import { isError, summaryOf, type Problem } from '../base/problem.js';
import { nodeSource, type Validator } from '../base/source.js';
import { plannedDocuments, type Edits } from './planned-documents.js';
import { EXTENSION, pathTest, rulesIn, settingOf } from './rules.js';
import { validatorFor } from './snapshot.js';

/** The search ends with the document in which this many have been found. */
const MOST_PROBLEMS = 100;
const CHANGING_DOCUMENTS: readonly Operation['name'][] = [
  'add',
  'put',
  'put-node',
  'rename',
  'configure',
];

/** @param library Gives the store's functions, to which an extension may be added later. */
export function schemaGuard(library: () => FunctionLookup): ChangeGuard {
  return (workspace, operations, edits) => {
    const names = new Set([
      ...operations
        .filter(({ name }) => CHANGING_DOCUMENTS.includes(name))
        .map((each) => each.database),
      ...[...edits.keys()].flatMap(({ owner }) => owner?.database ?? []),
    ]);
    for (const name of names) {
      const own = operations.filter(({ database }) => database === name);
      const problems = problemsAfter(workspace.open(name), own, edits, library());
      if (problems.length > 0) throw refusal(problems);
    }
  };
}

function problemsAfter(
  database: Database,
  operations: readonly Operation[],
  edits: Edits,
  library: FunctionLookup,
): Problem[] {
  let setting = settingOf(database);
  const present = rulesIn(setting);
  for (const operation of operations) {
    const isOwn = operation.name === 'configure' && operation.extension === EXTENSION;
    if (isOwn) setting = operation.update(setting);
  }
  const rules = rulesIn(setting);
  if (rules.length === 0) return [];
  const hasNewRule = rules.some((rule) => !present.includes(rule));
  const documents = plannedDocuments(database, operations, edits, hasNewRule);
  let problems: Problem[] = [];
  for (const rule of rules) {
    const appliesTo = pathTest(rule.path);
    const isNew = !present.includes(rule);
    let validator: Validator | undefined;
    for (const { path, isChanged, content } of documents) {
      if (!(isChanged || isNew) || !appliesTo(path)) continue;
      validator ??= validatorFor(rule, library);
      const errors = validator.check(nodeSource(content())).filter(isError);
      // The nodes were never stored.
      const uri = `/${database.name}/${path}`;
      problems = problems.concat(errors.map(({ node, ...problem }) => ({ ...problem, uri })));
      if (problems.length >= MOST_PROBLEMS) return problems.slice(0, MOST_PROBLEMS);
    }
  }
  return problems;
}

function refusal(problems: readonly Problem[]): XyliteError {
  const message = `Nothing was changed, as a document would not fit its schema. ${summaryOf(problems)}`;
  const error = new XyliteError('validate:error', message);
  error.problems = problems;
  return error;
}
