/**
 * The parts of saxes 6.0.0 that the tokenizer builds on. Its events alone cannot expand an entity
 * into markup or point at the start of a fault, and they allocate a dictionary for every tag.
 */
import { SaxesParser } from 'saxes';

export interface XmlDeclaration {
  readonly encoding?: string;
  readonly standalone?: string;
}

/** saxes's numbers for the states that the tokenizer enters or names. */
export const State = {
  doctype: 2,
  dtd: 4,
  dtdInstruction: 11,
  text: 13,
  reference: 14,
  markup: 15,
  comment: 17,
  cdata: 20,
  instruction: 23,
  instructionEnding: 26,
  startTag: 34,
  startTagSlash: 35,
  attributes: 36,
  attributeValue: 40,
  afterAttributeValue: 41,
  endTag: 43,
} as const;

export const END_OF_CHUNK = -1;

export declare class Machine {
  constructor(options: { fragment: boolean; forceXMLVersion: true; defaultXMLVersion: '1.0' });

  protected chunk: string;
  /** The index of the next character in `chunk`. */
  protected i: number;
  /** The index of the character read last. */
  protected prevI: number;
  protected state: number;
  protected readonly stateTable: readonly (() => void)[];
  /** What has been read of the current value, and of the current name. */
  protected text: string;
  protected name: string;
  /** The quote that opened the current value. */
  protected q: number | null;
  protected sawRoot: boolean;
  protected closedRoot: boolean;
  protected xmlDeclPossible: boolean;

  protected xmldeclHandler?: (declaration: XmlDeclaration) => void;
  protected doctypeHandler?: (text: string) => void;
  protected commentHandler?: (text: string) => void;
  protected cdataHandler?: (text: string) => void;
  protected piHandler?: (instruction: { target: string; body: string }) => void;

  protected fail(message: string): never;
  protected getCode10(): number;
  protected skipSpaces(): number;
  protected captureToChar(code: number): boolean;
  /** Adds to `name`, and returns the character after it. */
  protected captureNameChars(): number;
  protected sText(): void;
  protected sEntity(): void;
  protected sOpenWaka(): void;
  protected sOpenTag(): void;
  protected sAttribValueQuoted(): void;
  protected sCloseTag(): void;
  protected sPIRest(): void;
  protected sPIEnding(): void;
  protected sDTDPIEnding(): void;
  protected openTag(): void;
  protected openSelfClosingTag(): void;
  protected closeTag(): void;
}

export const SaxesMachine = SaxesParser as unknown as typeof Machine;
