import type { QName } from '../../xdm/atomic/atomic.js';
import type { Variable } from '../plan/declarations.js';

/** A local variable, and through `outer` all the others that are in scope where it is bound. */
export class Binding {
  readonly depth: number;
  readonly #index: BindingIndex;

  constructor(
    readonly variable: Variable,
    readonly outer: Binding | undefined,
  ) {
    this.depth = outer ? outer.depth + 1 : 0;
    this.#index = outer ? outer.#index : new BindingIndex();
  }

  /** The innermost variable of this name. */
  find(name: QName): Variable | undefined {
    return this.#index.find(name, this);
  }
}

/**
 * The bindings of the place that last asked, by name. The checker moves through a query in order,
 * so few change from one question to the next, however many there are.
 */
class BindingIndex {
  /** From the outermost. */
  readonly #bindings: Binding[] = [];
  readonly #byLocalName = new Map<string, Variable[]>();

  find(name: QName, innermost: Binding): Variable | undefined {
    if (this.#bindings.at(-1) !== innermost) this.#moveTo(innermost);
    return this.#byLocalName.get(name.local)?.findLast((each) => each.name.uri === name.uri);
  }

  #moveTo(innermost: Binding): void {
    const entered: Binding[] = [];
    let shared: Binding | undefined = innermost;
    for (; shared && this.#bindings[shared.depth] !== shared; shared = shared.outer) {
      entered.push(shared);
    }
    while (this.#bindings.at(-1) !== shared) {
      const { variable } = this.#bindings.pop() as Binding;
      this.#byLocalName.get(variable.name.local)?.pop();
    }
    for (const binding of entered.reverse()) {
      const { variable } = binding;
      const namesakes = this.#byLocalName.get(variable.name.local);
      if (namesakes) namesakes.push(variable);
      else this.#byLocalName.set(variable.name.local, [variable]);
      this.#bindings.push(binding);
    }
  }
}
