/** Reads ISO Schematron, and its forerunner 1.5, into the model. */
import {
  attributeValue,
  childElements,
  collapseWhitespace,
  ELEMENT,
  TEXT,
  tick,
  XyliteError,
  type XNode,
} from '../../../interface/index.js';
import type { Reach, Source } from '../base/source.js';
import type * as Model from './model.js';
import { kindOf, type SchemaFiles } from './schema-files.js';

/** The values that an instance of an abstract pattern gives. */
type Parameters = ReadonlyMap<string, string>;

const NONE: Parameters = new Map();
const LABELS = ['id', 'role', 'flag', 'severity', 'see', 'icon', 'fpi', 'scheme'];
const BINDING = /^(?:(xslt1?|exslt|xpath1?)|xslt[23]|xpath(?:2|31?)|xquery(?:31?)?)$/i;
const VARIABLES = ['let', 'param', 'xsl:variable', 'xsl:param'];
const DECLARATIONS = [
  'xsl:function',
  'xsl:key',
  'xsl:include',
  'xsl:import',
  'xsl:template',
  'key',
];
const REFERENCE = /\$([\p{L}_][\p{L}\p{M}\p{N}._-]*)/gu;

const ofKind = (elements: readonly XNode[], ...kinds: string[]): XNode[] =>
  elements.filter((element) => kinds.includes(kindOf(element) ?? ''));
const idOf = (element: XNode): string | undefined => attributeValue(element, 'id')?.trim();
const isAbstract = (element: XNode): boolean => attributeValue(element, 'abstract') === 'true';

function labelsOf(element: XNode): Model.Labels {
  return Object.fromEntries(LABELS.map((name) => [name, attributeValue(element, name)]));
}

function titleAmong(elements: readonly XNode[]): string | undefined {
  const [title] = ofKind(elements, 'title');
  return title && collapseWhitespace(title.stringValue());
}

export function readSchema(
  source: Source,
  phase: string,
  files: SchemaFiles,
  reach: Reach,
): Model.Schema {
  return new SchemaReader(files, reach).schema(files.parse(source), phase);
}

class SchemaReader {
  /** What can be referred to, by its kind and id. */
  readonly #targets = new Map<string, XNode>();
  readonly #keys: XNode[] = [];

  constructor(
    private readonly files: SchemaFiles,
    private readonly reach: Reach,
  ) {}

  schema(document: XNode, wantedPhase: string): Model.Schema {
    const [root] = childElements(document);
    if (kindOf(root) !== 'schema') {
      throw this.files.broken(root, `The root ${root.name.lexical} is not Schematron's schema.`);
    }
    const language = attributeValue(root, 'queryBinding') ?? 'xslt';
    const binding = BINDING.exec(language);
    if (!binding) throw this.files.broken(root, `The query binding '${language}' is unknown.`);
    const top = this.#children(root);
    this.#noteTargets(top);
    const phase = this.#phase(root, top, wantedPhase);
    const inPhase = phase ? this.#children(phase) : [];
    const all = ofKind(top, 'pattern', 'group').filter((each) => !isAbstract(each));
    const active = new Set(ofKind(inPhase, 'active').map((each) => this.#target(each, 'pattern')));
    const patterns = all
      .filter((each) => !phase || active.has(each))
      .map((each) => this.#pattern(each));
    const namespaces = ofKind(top, 'ns').map(
      (each) => [this.#required(each, 'prefix'), this.#required(each, 'uri')] as const,
    );
    const schemaVersion = attributeValue(root, 'schemaVersion');
    return {
      labels: { title: titleAmong(top), phase: phase && idOf(phase), schemaVersion },
      document,
      isXPath1: binding[1] !== undefined,
      namespaces: new Map(namespaces),
      variables: this.#variables([...top, ...inPhase], NONE),
      patterns,
      declarations: [...ofKind(top, ...DECLARATIONS), ...this.#keys],
    };
  }

  #noteTargets(elements: readonly XNode[]): void {
    for (const element of elements) {
      const kind = kindOf(element) === 'group' ? 'pattern' : (kindOf(element) ?? '');
      const id = idOf(element);
      if (id !== undefined && (kind !== 'rule' || isAbstract(element))) {
        this.#targets.set(`${kind} ${id}`, element);
      }
      const isContainer = ['pattern', 'rules', 'diagnostics', 'properties'].includes(kind);
      if (isContainer)
        this.#noteTargets(this.#children(element).filter((each) => kindOf(each) !== kind));
    }
  }

  /** `undefined` stands for all patterns. */
  #phase(root: XNode, top: readonly XNode[], wanted: string): XNode | undefined {
    const id = wanted === '#DEFAULT' ? (attributeValue(root, 'defaultPhase') ?? '#ALL') : wanted;
    const phase = this.#targets.get(`phase ${id}`);
    if (phase || id === '#ALL') return phase;
    const known = [...ofKind(top, 'phase').map(idOf), '#ALL'].join(', ');
    throw new XyliteError('validate:init', `The schema has no phase '${id}'. It has: ${known}.`);
  }

  #pattern(element: XNode): Model.Pattern {
    const own = this.#children(element);
    const isInstance = attributeValue(element, 'is-a') !== undefined;
    const model = isInstance ? this.#target(element, 'pattern', 'is-a') : element;
    const given = ofKind(own, 'param').map(
      (each) => [this.#required(each, 'name').trim(), this.#required(each, 'value')] as const,
    );
    const declared = isInstance ? this.#children(model) : [];
    const defaults = ofKind(declared, 'param').map(
      (each) => [this.#required(each, 'name').trim(), attributeValue(each, 'value') ?? ''] as const,
    );
    const parameters = new Map([...defaults, ...given]);
    const content = [...own, ...declared].filter((each) => kindOf(each) !== 'param');
    const rules = ofKind(content, 'rule').filter((each) => !isAbstract(each));
    return {
      labels: {
        id: idOf(element),
        name: titleAmong(content) ?? attributeValue(element, 'name'),
        role: attributeValue(element, 'role'),
      },
      isGroup: kindOf(element) === 'group',
      documents:
        this.#optional(element, 'documents', parameters) ??
        this.#optional(model, 'documents', parameters),
      variables: this.#variables(content, parameters),
      rules: rules.map((rule) => this.#rule(rule, parameters)),
    };
  }

  #rule(element: XNode, parameters: Parameters): Model.Rule {
    const content = this.#extended(element, []);
    const subject = this.#optional(element, 'subject', parameters);
    this.#keys.push(...ofKind(content, 'key'));
    return {
      labels: labelsOf(element),
      context: this.#expression(element, 'context', parameters),
      variables: this.#variables(content, parameters),
      assertions: ofKind(content, 'assert', 'report').map((each) => ({
        ...this.#note(each, parameters),
        kind: kindOf(each) as Model.Assertion['kind'],
        test: this.#expression(each, 'test', parameters),
        subject: this.#optional(each, 'subject', parameters) ?? subject,
        diagnostics: this.#notes(each, 'diagnostics', 'diagnostic', parameters),
        properties: this.#notes(each, 'properties', 'property', parameters),
      })),
    };
  }

  /** A rule's children, with those of the abstract rules that it extends. */
  #extended(rule: XNode, path: readonly XNode[]): XNode[] {
    if (path.includes(rule))
      throw this.files.broken(rule, `The rule ${idOf(rule)} extends itself.`);
    return this.#children(rule).flatMap((child) =>
      kindOf(child) === 'extends'
        ? this.#extended(this.#target(child, 'rule'), [...path, rule])
        : child,
    );
  }

  #variables(elements: readonly XNode[], parameters: Parameters): Model.Variable[] {
    return ofKind(elements, ...VARIABLES).map((element) => ({
      name: this.#required(element, 'name').trim(),
      element,
      value:
        this.#optional(element, 'value', parameters) ??
        this.#optional(element, 'select', parameters),
      type: attributeValue(element, 'as'),
    }));
  }

  #notes(owner: XNode, attribute: string, kind: string, parameters: Parameters): Model.Note[] {
    const ids = attributeValue(owner, attribute)?.match(/\S+/g) ?? [];
    return ids.map((id) => this.#note(this.#withId(owner, kind, id), parameters));
  }

  #note(element: XNode, parameters: Parameters): Model.Note {
    return { labels: labelsOf(element), message: this.#message(element, parameters) };
  }

  #message(parent: XNode, parameters: Parameters): Model.Message {
    return parent.children().flatMap((child): Model.Message => {
      if (child.kind !== ELEMENT) return child.kind === TEXT ? [child.stringValue()] : [];
      const kind = kindOf(child)?.replace('xsl:', '');
      if (kind === 'value-of' || kind === 'copy-of') {
        return [{ kind, select: this.#expression(child, 'select', parameters) }];
      }
      if (kind !== 'name') return this.#message(child, parameters);
      return [
        {
          kind,
          select: this.#optional(child, 'path', parameters) ?? { text: '.', element: child },
        },
      ];
    });
  }

  #expression(element: XNode, attribute: string, parameters: Parameters): Model.Expression {
    tick();
    const written = this.#required(element, attribute);
    const text = written.replace(REFERENCE, (whole, name: string) => parameters.get(name) ?? whole);
    return { text, element };
  }

  #optional(
    element: XNode,
    attribute: string,
    parameters: Parameters,
  ): Model.Expression | undefined {
    const isThere = attributeValue(element, attribute) !== undefined;
    return isThere ? this.#expression(element, attribute, parameters) : undefined;
  }

  #required(element: XNode, attribute: string): string {
    const value = attributeValue(element, attribute);
    if (value !== undefined) return value;
    throw this.files.broken(element, `${element.name.lexical} needs the attribute ${attribute}.`);
  }

  #target(reference: XNode, kind: string, attribute = kind): XNode {
    return this.#withId(reference, kind, this.#required(reference, attribute).trim());
  }

  #withId(reference: XNode, kind: string, id: string): XNode {
    const target = this.#targets.get(`${kind} ${id}`);
    if (target) return target;
    throw this.files.broken(
      reference,
      `No ${kind === 'rule' ? 'abstract rule' : kind} has the id '${id}'.`,
    );
  }

  #children(parent: XNode): XNode[] {
    return this.files.children(parent, this.reach);
  }
}
