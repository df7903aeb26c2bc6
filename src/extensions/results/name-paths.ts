import {
  ATTRIBUTE,
  ELEMENT,
  names,
  tick,
  type NameId,
  type NamePath,
} from '../../interface/index.js';
import type { Forest } from './forest.js';

const MAX_PATHS = 10_000;

const known = new WeakMap<Forest, NamePath[]>();

/** The distinct ways from a document to an element or an attribute, each after its parent. */
export function namePathsOf(forest: Forest): NamePath[] {
  const paths = known.get(forest) ?? findPaths(forest);
  known.set(forest, paths);
  return paths;
}

function findPaths(forest: Forest): NamePath[] {
  const paths: NamePath[] = [];
  const ofDocuments = { index: -1, children: new Map() as Branch['children'] };
  for (const root of forest.roots) {
    const { table, pre } = forest.node(root);
    const branches: Branch[] = [ofDocuments];
    const ends = [table.end(pre)];
    for (let row = pre + 1; row < ends[0]; row++) {
      tick();
      while (ends[ends.length - 1] <= row) {
        ends.pop();
        branches.pop();
      }
      const kind = table.kind[row];
      if (kind !== ELEMENT && kind !== ATTRIBUTE) continue;
      const parent = branches[branches.length - 1];
      let branch = parent.children.get(table.name[row]);
      if (!branch) {
        if (paths.length === MAX_PATHS) return paths;
        const { uri, prefix, local } = names.get(table.name[row]);
        branch = { index: paths.length, children: new Map() };
        parent.children.set(table.name[row], branch);
        paths.push({ parent: parent.index, isAttribute: kind === ATTRIBUTE, uri, prefix, local });
      }
      branches.push(branch);
      ends.push(table.end(row));
    }
  }
  return paths;
}

interface Branch {
  readonly index: number;
  readonly children: Map<NameId, Branch>;
}
