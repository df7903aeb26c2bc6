/** The declarations that hold no code. */
import {
  checkDecimalFormat,
  ELEMENT,
  located,
  recoded,
  splitOnWhitespace,
  type NamespaceBinding,
  type Parameters,
  type Resolver,
} from '../../../interface/index.js';
import { nameTestOf } from '../instructions/control.js';
import {
  characterMapOf,
  OUTPUT_NAMES,
  outputParameter,
  withParametersOfDocument,
} from '../instructions/output-parameters.js';
import type { Package } from '../model/package.js';
import { BACKWARDS, isNameList, mergeParameters } from '../run/results.js';
import { shownName } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { agreedValue, componentNameOf, groupedBy, soleWinner } from './components.js';
import type { Declaration } from './loader.js';

function named(declarations: readonly Declaration[], xsl: string): Map<string, Declaration[]> {
  return groupedBy(declarations, (element) =>
    element.xsl === xsl ? (componentNameOf(element) ?? '') : undefined,
  );
}

const FORMAT_CODES = new Map([
  ['XQST0097', 'XTSE1295'],
  ['XQST0098', 'XTSE1300'],
]);
const FORMAT_PROPERTIES = `decimal-separator grouping-separator infinity minus-sign NaN percent
  exponent-separator per-mille zero-digit digit pattern-separator`;

export function defineDecimalFormats(declarations: readonly Declaration[], owner: Package): void {
  for (const [name, group] of named(declarations, 'decimal-format')) {
    const properties = new Map<string, string>();
    for (const property of splitOnWhitespace(FORMAT_PROPERTIES)) {
      const value = agreedValue(group, property, 'XTSE1290', (element) => element.get(property));
      if (value !== undefined) properties.set(property, value);
    }
    const { position } = group[0].element;
    try {
      checkDecimalFormat({ kind: 'decimal-format', properties, position });
    } catch (error) {
      throw located(recoded(error, FORMAT_CODES), position);
    }
    owner.decimalFormats.set(name, properties);
  }
}

export function defineAliases(declarations: readonly Declaration[], owner: Package): void {
  const bindingOf = (element: SheetElement, attribute: string): NamespaceBinding => {
    const token = element.token(attribute) ?? '';
    const prefix = token === '#default' ? '' : token;
    const uri = element.inherited.namespaces.get(prefix) ?? (token === '#default' ? '' : undefined);
    if (uri === undefined) throw element.error('XTSE0812', `The prefix ${token} is not declared.`);
    return { prefix, uri };
  };
  const literalUri = (element: SheetElement): string | undefined =>
    element.xsl === 'namespace-alias' ? bindingOf(element, 'stylesheet-prefix').uri : undefined;
  for (const [uri, group] of groupedBy(declarations, literalUri)) {
    agreedValue(
      group,
      'result-prefix',
      'XTSE0810',
      (element) => bindingOf(element, 'result-prefix').uri,
    );
    owner.aliases.set(uri, bindingOf(group[0].element, 'result-prefix'));
  }
}

export function defineCharacterMaps(declarations: readonly Declaration[], owner: Package): void {
  const groups = named(declarations, 'character-map');
  const open = new Set<string>();
  const find = (name: string): ReadonlyMap<string, string> | undefined => {
    const group = groups.get(name);
    if (!group || owner.characterMaps.has(name)) return owner.characterMaps.get(name);
    const { element } = soleWinner(group, 'XTSE1580');
    if (open.has(name))
      throw element.error('XTSE1600', `The character map ${shownName(name)} uses itself.`);
    open.add(name);
    const map = characterMapOf(element, find);
    for (const each of element.all('output-character'))
      map.set(each.get('character') ?? '', each.get('string') ?? '');
    owner.characterMaps.set(name, map);
    return map;
  };
  for (const name of groups.keys()) find(name);
}

export function defineOutputs(
  declarations: readonly Declaration[],
  owner: Package,
  isBackwards: boolean,
  resolver: Resolver,
): void {
  const groups = named(declarations, 'output');
  for (const [name, group] of [['', []] as const, ...groups]) {
    const own = group.map(({ element, level }) => ({
      element,
      level,
      parameters: parametersIn(element, owner, resolver),
    }));
    const settled = new Map<string, (typeof own)[number]>();
    for (const each of own) {
      for (const [parameter, value] of each.parameters) {
        const stronger = settled.get(parameter) ?? each;
        settled.set(parameter, stronger);
        const addsUp = isNameList(parameter) || parameter === 'use-character-maps';
        // XSLT 1.0 lets the last one win.
        if (
          !addsUp &&
          stronger.level === each.level &&
          stronger.parameters.get(parameter) !== value &&
          !owner.shared.asXslt1
        )
          throw each.element.error(
            'XTSE1560',
            `Two declarations of xsl:output disagree on ${parameter}.`,
          );
      }
    }
    const start = new Map(isBackwards ? [[BACKWARDS, 'yes']] : []);
    owner.outputs.set(
      name,
      own.reduceRight((merged, { parameters }) => mergeParameters(merged, parameters), start),
    );
  }
}

function parametersIn(element: SheetElement, owner: Package, resolver: Resolver): Parameters {
  const given = [...OUTPUT_NAMES, 'version'].filter((name) => element.has(name));
  try {
    const parameters = given.map(
      (name) =>
        [name, outputParameter(name, element.get(name) ?? '', element, owner, 'XTSE0020')] as const,
    );
    return withParametersOfDocument(new Map(parameters), element, resolver);
  } catch (error) {
    throw located(error, element.position);
  }
}

export function defineSpaceRules(declarations: readonly Declaration[], owner: Package): void {
  const rules = declarations
    .filter(({ element }) => element.xsl === 'strip-space' || element.xsl === 'preserve-space')
    .flatMap(({ element, level }) =>
      element.tokens('elements').map((token) => {
        const test = nameTestOf(token, element, element.inherited.xpathNamespace);
        return { element, level, test, token, strips: element.xsl === 'strip-space' };
      }),
    );
  const seen = new Map<string, boolean>();
  for (const { element, level, test, token, strips } of rules) {
    const key = JSON.stringify([level.precedence, test.uri, test.local]);
    if (seen.get(key) === !strips && !element.isBackwards)
      throw element.error('XTSE0270', `The whitespace in ${token} is both stripped and preserved.`);
    seen.set(key, strips);
  }
  const detail = ({ test }: (typeof rules)[number]): number => Object.keys(test).length;
  rules
    .reverse()
    .sort(
      (left, right) =>
        right.level.precedence - left.level.precedence || detail(right) - detail(left),
    );
  for (const { test, strips } of rules)
    owner.spaceRules.push({ test: { nodeKind: ELEMENT, ...test }, strips });
}
