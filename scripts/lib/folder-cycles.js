/**
 * An ESLint rule: no cycle between folders, at any depth, imports of types included. An import
 * counts where its two paths part, and there a folder's own files count as one more folder.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import typescript from 'typescript';
import { checkingImports } from './import-checks.js';
import { projectRoot } from './project.js';

const SOURCE = join(projectRoot, 'src');

/** The two sibling folders that an import leads from and to, unless it stays in its own. */
function edgeOf(file, specifier) {
  const [from, to] = [file, resolve(dirname(file), specifier)].map((each) =>
    relative(projectRoot, dirname(each)).split(sep),
  );
  if (from.join() === to.join()) return undefined;
  let depth = 0;
  while (from[depth] === to[depth]) depth++;
  return [from, to].map((steps) => [...steps.slice(0, depth), steps[depth] ?? '*.ts'].join('/'));
}

function readGraph() {
  const graph = new Map();
  for (const path of readdirSync(SOURCE, { recursive: true })) {
    if (!path.endsWith('.ts')) continue;
    const file = join(SOURCE, path);
    const { importedFiles } = typescript.preProcessFile(readFileSync(file, 'utf8'));
    for (const { fileName } of importedFiles) {
      const [from, to] = (fileName.startsWith('.') && edgeOf(file, fileName)) || [];
      if (from) graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return graph;
}

/** The shortest way from one folder to another, with both ends. */
function wayBetween(graph, start, goal) {
  const ways = new Map([[start, [start]]]);
  for (const [folder, way] of ways) {
    for (const next of graph.get(folder) ?? []) {
      if (!ways.has(next)) ways.set(next, [...way, next]);
    }
  }
  return ways.get(goal);
}

let graph;

export const folderCycles = checkingImports((file, specifier) => {
  const [from, to] = edgeOf(file, specifier) ?? [];
  const wayBack = from && wayBetween((graph ??= readGraph()), to, from);
  return wayBack && `This import closes a cycle: ${[from, ...wayBack].join(' → ')}.`;
});
