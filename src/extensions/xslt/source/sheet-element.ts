import {
  located,
  names,
  splitOnWhitespace,
  trimWhitespace,
  XyliteError,
  type NameId,
  type NodeName,
  type QName,
  type SourcePosition,
  type XNode,
} from '../../../interface/index.js';
import {
  INITIAL_TEMPLATE,
  isReservedNamespace,
  readBoolean,
  readName,
  XSLT_NAMESPACE,
} from './names.js';

/** What an element of a stylesheet takes from those around it. Most share their parent's. */
export interface Inherited {
  /** The document node of its module. */
  readonly document: XNode;
  readonly version: number;
  readonly namespaces: ReadonlyMap<string, string>;
  readonly baseUri: string | undefined;
  readonly xpathNamespace: string;
  readonly collation: string;
  /** The namespaces that literal result elements leave out. */
  readonly excluded: ReadonlySet<string>;
  readonly extensions: ReadonlySet<string>;
  readonly expandsText: boolean;
  readonly preservesSpace: boolean;
  /** An expanded name, or `UNNAMED_MODE`. */
  readonly defaultMode: string;
}

export interface LiteralAttribute {
  readonly name: NameId;
  readonly value: string;
}

export type SheetNode = SheetElement | string;

/** An element of a stylesheet, after `use-when`, shadow attributes and whitespace stripping. */
export class SheetElement {
  /** Its local name if it is in the XSLT namespace, and else empty. */
  readonly xsl: string;
  /** Those that speak to the processor, by local name: on other elements, the `xsl:` ones. */
  readonly attributes = new Map<string, string>();
  /** The rest. */
  readonly literals: LiteralAttribute[] = [];
  readonly #children: SheetNode[] = [];
  /** Reads its children, if that has been put off. */
  reading: (() => void) | undefined = undefined;

  constructor(
    readonly name: NodeName,
    readonly parent: SheetElement | undefined,
    public inherited: Inherited,
    readonly position: SourcePosition,
  ) {
    this.xsl = name.uri === XSLT_NAMESPACE ? name.local : '';
  }

  get children(): SheetNode[] {
    const { reading } = this;
    if (!reading) return this.#children;
    this.reading = undefined;
    try {
      reading();
    } catch (error) {
      // So that whoever asks next meets the error too.
      this.#children.length = 0;
      this.reading = reading;
      throw error;
    }
    return this.#children;
  }

  /** Whether it has XSLT 1.0's behaviour. */
  get isBackwards(): boolean {
    return this.inherited.version < 2;
  }

  /** A childless twin, for the expressions that XSLT 1.0 lacks, and that so never have its behaviour. */
  get withoutBackwards(): SheetElement {
    if (!this.isBackwards) return this;
    const twin = new SheetElement(
      this.name,
      this.parent,
      { ...this.inherited, version: 3 },
      this.position,
    );
    for (const [name, value] of this.attributes) twin.attributes.set(name, value);
    return twin;
  }

  /** Whether what XSLT 3.0 does not know is passed over. */
  get isForwards(): boolean {
    return this.inherited.version > 3;
  }

  /** Whether it has children other than `xsl:fallback`. */
  get hasContent(): boolean {
    return this.children.some((child) => typeof child === 'string' || child.xsl !== 'fallback');
  }

  has(attribute: string): boolean {
    return this.attributes.has(attribute);
  }

  get(attribute: string): string | undefined {
    return this.attributes.get(attribute);
  }

  /** The value without the whitespace around it. */
  token(attribute: string): string | undefined {
    const value = this.get(attribute);
    return value === undefined ? undefined : trimWhitespace(value);
  }

  tokens(attribute: string): string[] {
    return splitOnWhitespace(this.get(attribute));
  }

  flag(attribute: string, byDefault = false): boolean {
    const value = this.get(attribute);
    return value === undefined ? byDefault : (readBoolean(value) ?? byDefault);
  }

  /** An attribute in no namespace, on an element that is not XSLT's. */
  literal(local: string): string | undefined {
    return this.literals.find(({ name }) => names.get(name).lexical === local)?.value;
  }

  resolve(text: string, invalid = 'XTSE0020', defaultUri = ''): QName {
    try {
      return readName(text, this.inherited.namespaces, {
        invalid,
        unbound: 'XTSE0280',
        defaultUri,
      });
    } catch (error) {
      throw located(error, this.position);
    }
  }

  /** The name that it declares, which may not be in a namespace of the standards. */
  declaredName(text = this.get('name') ?? ''): QName {
    const name = this.resolve(text);
    const isInitial = this.xsl === 'template' && name.expanded === INITIAL_TEMPLATE;
    if (isInitial || !isReservedNamespace(name.uri)) return name;
    throw this.error('XTSE0080', `The namespace of ${name} is reserved.`);
  }

  /** Its XSLT children with a name. */
  all(xsl: string): SheetElement[] {
    return this.children.filter(
      (child): child is SheetElement => typeof child !== 'string' && child.xsl === xsl,
    );
  }

  first(xsl: string): SheetElement | undefined {
    return this.all(xsl).at(0);
  }

  /** The nearest XSLT element around it with a name. */
  closest(xsl: string): SheetElement | undefined {
    let around = this.parent;
    while (around && around.xsl !== xsl) around = around.parent;
    return around;
  }

  /** Its children but the XSLT elements with these names. */
  except(...xsl: string[]): SheetNode[] {
    return this.children.filter((child) => typeof child === 'string' || !xsl.includes(child.xsl));
  }

  error(code: string, message: string): XyliteError {
    return new XyliteError(code, message, this.position);
  }

  toString(): string {
    return `<${this.name.lexical}>`;
  }
}
