import { XyliteError } from '../../errors/xylite-error.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import type * as Ast from '../syntax/ast.js';
import type { CheckedModule, GlobalVariable, UserFunction } from './declarations.js';
import type { FunctionLookup } from './library.js';
import { showName } from './show-name.js';

/** What one module can name: its own declarations, what it imports, and the built-ins. */
export class ModuleScope {
  readonly functions = new Map<string, UserFunction>();
  readonly globals = new Map<string, GlobalVariable>();
  /** The module's `declare ft-option` declarations. */
  readonly matchOptions: Ast.MatchOptions[] = [];
  readonly typeDeclarations: Ast.TypeDeclaration[] = [];
  imports: readonly CheckedModule[] = [];
  /** The local names of its functions that are in no namespace. */
  readonly unqualified = new Set<string>();

  constructor(readonly library: FunctionLookup) {}

  findFunction(name: QName, arity: number): UserFunction | undefined {
    return this.functions.get(`${name.expanded}#${arity}`);
  }

  addFunction(declared: UserFunction): void {
    const { name, parameters, defaults = [], position } = declared;
    for (let arity = parameters.length - defaults.length; arity <= parameters.length; arity++) {
      const existing = this.findFunction(name, arity);
      if (existing && existing !== declared) {
        const message = `The function ${showName(name)}#${arity} is declared twice.`;
        throw new XyliteError('XQST0034', message, position);
      }
      this.functions.set(`${name.expanded}#${arity}`, declared);
    }
    if (name.uri === '') this.unqualified.add(name.local);
  }

  addGlobal(declared: GlobalVariable): void {
    const { name, position } = declared;
    const existing = this.globals.get(name.expanded);
    if (existing && existing !== declared) {
      throw new XyliteError(
        'XQST0049',
        `The variable $${showName(name)} is declared twice.`,
        position,
      );
    }
    this.globals.set(name.expanded, declared);
  }
}
