/** `xsl:attribute-set`, which runs as a template. */
import { ANY_ITEM, XyliteError } from '../../../interface/index.js';
import { compileContent } from '../instructions/sequence-constructor.js';
import { attributeSetsOf, usedAttributeSets } from '../instructions/templates.js';
import type { Template } from '../model/components.js';
import type { Package } from '../model/package.js';
import { templateBody } from '../run/dispatch.js';
import { sequenceExpr } from '../run/operations.js';
import type { SheetElement } from '../source/sheet-element.js';
import type { Declared } from './components.js';
import { abstractBody, declarationScopeOf, templateScope } from './templates.js';

export interface AttributeSetUses {
  readonly owner: Package;
  readonly used: readonly Template[];
}

/** All the declarations of one name make one set, the strongest last. */
export function defineAttributeSet(group: readonly Declared[], owner: Package): AttributeSetUses {
  const used: Template[] = [];
  const [{ element: first, definition }] = group;
  const parts = group.toReversed().flatMap((declared) => {
    const { element } = declared;
    const scope = templateScope(owner, declarationScopeOf(declared), ANY_ITEM, element.position);
    if (
      element.token('visibility') !== first.token('visibility') ||
      element.flag('streamable') !== first.flag('streamable')
    )
      throw element.error(
        'XTSE0020',
        `All parts of the attribute set ${element.get('name')} need the same visibility and streamable.`,
      );
    used.push(...usedAttributeSets(element, scope));
    if (element.flag('streamable')) checkUsesStreamable(element, owner);
    return [...attributeSetsOf(element, scope), compileContent(element, scope)];
  });
  const body = definition.isAbstract ? abstractBody(first) : sequenceExpr(parts, first.position);
  (definition.target as Template).define = () => templateBody(body, first.position);
  return { owner, used };
}

function checkUsesStreamable(element: SheetElement, owner: Package): void {
  for (const token of element.tokens('use-attribute-sets')) {
    const used = owner.component('attribute-set', element.resolve(token).expanded);
    if (used?.definition.element?.flag('streamable') === false)
      throw element.error('XTSE0730', `The attribute set ${token} must be streamable too.`);
  }
}

/** A circle through several packages is made by overriding, and has the code of a dynamic error. */
export function checkAttributeSetCycles(sets: ReadonlyMap<Template, AttributeSetUses>): void {
  const done = new Set<Template>();
  const visit = (set: Template, path: readonly Template[]): void => {
    const start = path.indexOf(set);
    if (start >= 0) {
      const owners = new Set(path.slice(start).map((each) => sets.get(each)?.owner));
      throw new XyliteError(
        owners.size > 1 ? 'XTDE0640' : 'XTSE0720',
        `The attribute set ${set.name} uses itself.`,
        set.site,
      );
    }
    if (!done.has(set)) for (const used of sets.get(set)?.used ?? []) visit(used, [...path, set]);
    done.add(set);
  };
  for (const set of sets.keys()) visit(set, []);
}
