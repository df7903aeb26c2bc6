/** Keeps the result on the screen that of the tab in the editor. */
import type { Outcome, Run } from '../model/exploration.js';
import { wasCancelled } from '../model/failure.js';
import type { Tab } from './editor-tabs.js';
import { tabNamed } from './project.js';
import type { Output, Workbench } from './workbench.js';

/** A result is brought back by running its query again, if that took no longer, in milliseconds. */
const QUICK_RUN = 10_000;

/** Has the output follow the tabs, in its content and in its form. */
export function followTabs(workbench: Workbench): void {
  followResults(workbench);
  followOutputs(workbench);
}

/** The form that suits a tab's results better than text. */
function usualOutput({ language, text }: Tab): Output | undefined {
  if (language === 'sql') return 'table';
  const makesPage = language === 'xslt' && /<(html|svg)[\s>]|method=["']x?html/.test(text);
  return makesPage ? 'preview' : undefined;
}

function followOutputs(workbench: Workbench): void {
  const { tabs } = workbench;
  const chosen = new WeakMap<Tab, Output>();
  let active = tabs.active;
  let usual: Output | undefined;
  const follow = (): void => {
    const [left, leftUsual] = [active, usual];
    active = tabs.active;
    usual = usualOutput(active);
    chosen.set(left, workbench.output);
    const remembered = active === left ? undefined : chosen.get(active);
    if (remembered) workbench.showOutput(remembered);
    else if (usual !== leftUsual || (usual && active !== left))
      workbench.showOutput(usual ?? 'result');
  };
  tabs.subscribe(follow);
  follow();
}

function followResults(workbench: Workbench): void {
  const { tabs, exploration } = workbench;
  const repeatable = new WeakMap<object, { run: Run; database?: string }>();
  let active = tabs.active;
  let noted: Outcome | undefined;

  async function showResultOf(tab: Tab): Promise<void> {
    const { running, outcome } = exploration;
    // It may be an update, so it ends in its own time.
    if (running && !running.automatic) return;
    // The user has come to see the error.
    if (outcome?.failure?.uri && tabNamed(tabs, outcome.failure.uri) === tab) return;
    if ((running ?? outcome?.run)?.tab) void exploration.clear();
    const last = repeatable.get(tab);
    if (!last || last.database !== workbench.database) return;
    // Its input may have been edited meanwhile.
    if (tab.language === 'xslt') return workbench.runTab({ automatic: true });
    const again = await exploration.run({ ...last.run, automatic: true });
    if (again?.failure) await exploration.clear();
  }

  function note({ run, report, failure }: Outcome): void {
    const tab = run.tab as Tab | undefined;
    if (!tab) return;
    const isQuick = report && !report.updating && report.milliseconds < QUICK_RUN;
    if (isQuick && run.language === 'xquery')
      repeatable.set(tab, { run, database: workbench.database });
    else repeatable.delete(tab);
    if (tab === active) return;
    if (report && !run.automatic) workbench.say(`${tab.name} has finished.`);
    else if (failure && !run.automatic && !wasCancelled(failure)) workbench.report(failure);
    queueMicrotask(() => void showResultOf(active));
  }

  tabs.subscribe(() => {
    if (tabs.active === active) return;
    active = tabs.active;
    void showResultOf(active);
  });
  exploration.subscribe(() => {
    const { outcome } = exploration;
    if (outcome === noted) return;
    noted = outcome;
    if (outcome) note(outcome);
  });
}
