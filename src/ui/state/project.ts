/** The tabs as the files of a project, and the query that runs each kind of tab. */
import type { Source, SourceFile } from '../../index.js';
import { prologOf, selectionAsQuery, stringLiteral } from '../editor/syntax/prolog.js';
import type { Span } from '../editor/syntax/tokens.js';
import type { Run } from '../model/exploration.js';
import { isNamed } from '../model/failure.js';
import { bindingNames, toVariables } from './bindings.js';
import { shownText, type EditorTabs, type Tab, type TabContent } from './editor-tabs.js';

function moduleOf({ language, text }: TabContent): { prefix: string; uri: string } | undefined {
  return language === 'xquery' && text.includes('module') ? prologOf(text).module : undefined;
}

/** Of two tabs with one name, `first` counts, and else the one that was opened later. */
function tabsByName({ all, active }: EditorTabs, first = active): Tab[] {
  return [...new Map([...all, first].map((tab) => [tab.name, tab])).values()];
}

export function filesOf(tabs: EditorTabs, first?: Tab): SourceFile[] {
  return tabsByName(tabs, first).map((tab) => ({
    name: tab.name,
    text: tab.text,
    namespace: moduleOf(tab)?.uri,
  }));
}

export function tabNamed(tabs: EditorTabs, uri: string | undefined): Tab | undefined {
  return tabsByName(tabs).find(({ name }) => isNamed(name, { uri }));
}

/** The tab with the document that the active stylesheet transforms. */
export function inputTab(tabs: EditorTabs): Tab | undefined {
  const { active } = tabs;
  const input = active.language === 'xslt' ? tabNamed(tabs, active.target) : undefined;
  return input === active ? undefined : input;
}

/** The other tabs that one needs: those that it, or one of them, names in quotes or as its target. */
export function tabsNeededBy(tab: Tab, tabs: EditorTabs): Tab[] {
  const needed = new Set([tab]);
  for (const { text, target } of needed) {
    const isQuoted = (name: string | undefined): boolean =>
      name !== undefined &&
      [name, `./${name}`].some((each) => text.includes(`"${each}"`) || text.includes(`'${each}'`));
    for (const other of tabsByName(tabs, tab)) {
      const isNeeded = other.name === target || [other.name, moduleOf(other)?.uri].some(isQuoted);
      if (isNeeded) needed.add(other);
    }
  }
  return [...needed].slice(1);
}

/** What the worker can check of a tab without running it. */
export function checkedSource(tab: Tab, tabs: EditorTabs): Source | undefined {
  const { text, language } = tab;
  if (language === 'sql' || language === 'text') return undefined;
  if (language !== 'xquery') return { text, language: language === 'xslt' ? 'xml' : language };
  return { text: moduleQuery(tab) ?? text, language, files: filesOf(tabs, tab) };
}

/** `undefined` for a tab that only holds data. Throws if a variable's value is not of its type. */
export function runOf(tab: Tab, selection?: Span): Run | undefined {
  const { text, language, bindings = [] } = tab;
  const selected = selection ? shownText(tab).slice(selection.from, selection.to) : text;
  if (language === 'xml' || language === 'text') return undefined;
  if (text.trim() === '') return { tab, text, language: 'xquery' };
  const generated = { tab, language: 'xquery', isGenerated: true } as const;
  if (language === 'sql') return { ...generated, ...sqlQuery(selected, tab.target) };
  if (language !== 'xquery' && language !== 'xslt') return { tab, text: selected, language };
  const variables = toVariables(bindings);
  if (language === 'xslt') return { ...generated, text: stylesheetQuery(tab), variables };
  if (selection) return { tab, text: selectionQuery(tab, selection), language, variables };
  const module = moduleQuery(tab);
  return module ? { ...generated, text: module } : { tab, text, language, variables };
}

function importOf(tab: TabContent): string | undefined {
  const module = moduleOf(tab);
  const [uri, name] = [module?.uri ?? '', tab.name].map(stringLiteral);
  return module && `import module namespace ${module.prefix} = ${uri} at ${name};`;
}

/** A library module has no body, so running it tells whether it compiles. */
function moduleQuery(tab: TabContent): string | undefined {
  const declaration = importOf(tab);
  const advice = `The module has no errors. Another tab can use it with:\n${declaration}`;
  return declaration && `${declaration} ${stringLiteral(advice)}`;
}

function selectionQuery(tab: Tab, selection: Span): string {
  const declaration = importOf(tab);
  if (!declaration) return selectionAsQuery(shownText(tab), selection);
  return `${declaration}\n${shownText(tab).slice(selection.from, selection.to)}`;
}

function stylesheetQuery({ name, target, bindings = [] }: Tab): string {
  const parameters = bindingNames(bindings).map((each) => `QName('', '${each}'): $${each}`);
  return `transform(map {
  'stylesheet-location': ${stringLiteral(name)},
  ${target ? `'source-node': doc(${stringLiteral(target)}),` : ''}
  'stylesheet-params': map { ${parameters.join(', ')} },
  'delivery-format': 'serialized'
})?output`;
}

/** Each row becomes a map, which the table shows. Counts of changed rows matter only without rows. */
function sqlQuery(statements: string, database = ':memory:'): Pick<Run, 'text' | 'variables'> {
  const text = `let $results := sql:execute(sql:connect($address), $statements)
let $rows := $results[. instance of element()]
return if ($rows)
  then $rows ! map:merge(* ! map { string(@name): data() })
  else 'No rows to show. Rows changed: ' || sum($results)`;
  return { text, variables: { statements, address: `jdbc:sqlite:${database}` } };
}
