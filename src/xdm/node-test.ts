import { ATTRIBUTE, ELEMENT, KIND_NAMES, TEXT } from '../table/kinds.js';
import { names, type NameId } from '../table/names.js';
import type { NodeTable, Pre } from '../table/node-table.js';
import type { NodeTest } from './sequence-type.js';

// Nothing is validated, so every element is xs:untyped and every attribute xs:untypedAtomic.
const ELEMENT_ANNOTATIONS = ['untyped', 'anyType'];
const ATTRIBUTE_ANNOTATIONS = ['untypedAtomic', 'anyAtomicType', 'anySimpleType', 'anyType'];

function annotationCanMatch({ nodeKind, annotation }: NodeTest): boolean {
  if (annotation === undefined) return true;
  return (nodeKind === ATTRIBUTE ? ATTRIBUTE_ANNOTATIONS : ELEMENT_ANNOTATIONS).includes(
    annotation,
  );
}

export function matchesNodeTest(table: NodeTable, pre: Pre, test: NodeTest): boolean {
  if (test.nodeKind === undefined) return true;
  if (table.kind[pre] !== test.nodeKind) return false;
  const name = names.get(table.name[pre]);
  if (test.local !== undefined && name.local !== test.local) return false;
  if (test.uri !== undefined && name.uri !== test.uri) return false;
  if (test.documentElement) return hasOnlyElement(table, pre, test.documentElement);
  return annotationCanMatch(test);
}

function hasOnlyElement(table: NodeTable, document: Pre, test: NodeTest): boolean {
  let elements = 0;
  for (let row = document + 1; row < table.end(document); row = table.end(row)) {
    if (table.kind[row] === TEXT) return false;
    if (table.kind[row] !== ELEMENT) continue;
    if (!matchesNodeTest(table, row, test)) return false;
    elements++;
  }
  return elements === 1;
}

/** A node test made ready for loops over rows. */
export class RowTest {
  /** The one expanded name that matches, or -1 if the test is not as simple as that. */
  readonly name: number = -1;
  /** The kind that matches, if that is all there is to test; else -1. */
  readonly kind: number = -1;
  readonly #isAny: boolean;
  /** For a test such as `*:a`, whether each name that has been met passes. */
  readonly #verdicts: Map<NameId, boolean> | undefined = undefined;

  constructor(readonly test: NodeTest) {
    const { nodeKind, local, uri } = test;
    this.#isAny = nodeKind === undefined;
    if (nodeKind === undefined || test.documentElement || !annotationCanMatch(test)) return;
    const hasNamespace = nodeKind === ELEMENT || nodeKind === ATTRIBUTE;
    if (nodeKind === TEXT) this.name = names.intern(TEXT, '');
    else if (local === undefined && uri === undefined) this.kind = nodeKind;
    else if (local !== undefined && (uri !== undefined || !hasNamespace))
      this.name = names.intern(nodeKind, local, uri);
    else this.#verdicts = new Map();
  }

  /** Like `name`, but also for `*:a` while only one namespace has that local name. */
  soleNameSoFar(): number {
    const { nodeKind, local } = this.test;
    if (!this.#verdicts || nodeKind === undefined || local === undefined) return this.name;
    const matching = names.withLocal(nodeKind, local);
    return matching.length === 1 ? matching[0] : -1;
  }

  matches(table: NodeTable, pre: Pre): boolean {
    if (this.name >= 0) return names.expanded[table.name[pre]] === this.name;
    if (this.kind >= 0) return table.kind[pre] === this.kind;
    return this.#isAny || this.#matchesOtherwise(table, pre);
  }

  #matchesOtherwise(table: NodeTable, pre: Pre): boolean {
    if (table.kind[pre] !== this.test.nodeKind) return false;
    let verdict = this.#verdicts?.get(table.name[pre]);
    if (verdict === undefined) {
      verdict = matchesNodeTest(table, pre, this.test);
      this.#verdicts?.set(table.name[pre], verdict);
    }
    return verdict;
  }
}

/** The test as XQuery writes it. */
export function nodeTestToString(test: NodeTest): string {
  if (test.nodeKind === undefined) return 'node()';
  const { local, uri, annotation, documentElement } = test;
  let inner = documentElement ? nodeTestToString(documentElement) : (local ?? '');
  if (uri) inner = `Q{${uri}}${local ?? '*'}`;
  else if (uri === undefined && local !== undefined && test.nodeKind <= ATTRIBUTE)
    inner = `*:${local}`;
  if (annotation) inner = `${inner || '*'}, xs:${annotation}`;
  return `${KIND_NAMES[test.nodeKind]}(${inner})`;
}
