import { normalizeText, type Markup } from '../common/markup.js';

/** Equal for nodes that differ only in spelling: quotes, references, the order of attributes. */
export function canonical(node: Markup): string {
  if (node.kind !== 'element')
    return node.kind === 'text' ? normalizeText(node.source) : node.source;
  return `<${canonicalTag(node)}>${node.children().map(canonical).join('')}</>`;
}

function canonicalTag(element: Markup): string {
  const attributes = Array.from(element.attributes(), ([name, { value }]) => `${name}<${value}`);
  return [element.name, ...attributes.sort()].join('<');
}

/** Like comparing `canonical`, but it passes over what is spelt alike and stops at a difference. */
export function areSame(left: readonly Markup[], right: readonly Markup[]): boolean {
  return left.length === right.length && left.every((node, index) => isSame(node, right[index]));
}

export function isSame(left: Markup, right: Markup): boolean {
  if (left.source === right.source) return true;
  if (left.name !== right.name) return false;
  if (left.kind !== 'element') return canonical(left) === canonical(right);
  return canonicalTag(left) === canonicalTag(right) && areSame(left.children(), right.children());
}
