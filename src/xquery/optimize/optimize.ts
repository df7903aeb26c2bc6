import type { SourcePosition } from '../../errors/xylite-error.js';
import type { Program } from '../plan/declarations.js';

export interface AppliedRule extends SourcePosition {
  readonly name: string;
}

export function optimizeProgram(_program: Program): AppliedRule[] {
  return [];
}
