import type { InDatabase, Limits, WireNode } from './calls.js';

export interface SearchSettings {
  /** Whether a hit needs all the words (the default), any of them, or all in a row. */
  readonly mode?: 'all' | 'any' | 'phrase';
  /** Takes the last word as unfinished, for search as you type. */
  readonly prefix?: boolean;
  /** Allows a typing error for every four letters. */
  readonly fuzzy?: boolean;
  /** By default as the database's options say. */
  readonly stemming?: boolean;
  readonly language?: string;
  /** The name of the elements that are hits. By default a hit is one paragraph, title or field. */
  readonly within?: string;
  /** Searches only this resource or directory. */
  readonly path?: string;
  /** How many hits at most; 20 by default. */
  readonly limit?: number;
  /** How many of the best hits to skip. */
  readonly offset?: number;
  /** In characters; 160 by default. */
  readonly snippetLength?: number;
}

export interface SearchRequest extends InDatabase, Limits, SearchSettings {
  readonly text: string;
}

export interface WireHit {
  readonly path: string;
  readonly node: WireNode;
  /** Above 0 and below 1. */
  readonly score: number;
  /** Plain text, with `…` where it was cut. */
  readonly snippet: string;
  /** Each matched word is `snippet.slice(start, end)`. */
  readonly matches: { start: number; end: number }[];
}
