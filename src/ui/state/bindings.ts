/** A value that the user gives to a variable of the query. */
export interface Binding {
  readonly name: string;
  readonly type: 'text' | 'number' | 'json';
  readonly value: string;
}

const nameOf = ({ name }: Binding): string => name.trim().replace(/^\$/, '');

export function bindingNames(bindings: readonly Binding[]): string[] {
  return bindings.map(nameOf).filter(Boolean);
}

/** Throws if a value is not of its type. */
export function toVariables(bindings: readonly Binding[]): Record<string, unknown> {
  const named = bindings.filter(nameOf);
  return Object.fromEntries(named.map((binding) => [nameOf(binding), valueOf(binding)]));
}

function valueOf(binding: Binding): unknown {
  const { type, value } = binding;
  if (type === 'text') return value;
  if (type === 'number') {
    if (/^\s*-?\d{16,}\s*$/.test(value)) return BigInt(value);
    if (value.trim() !== '' && !Number.isNaN(Number(value))) return Number(value);
    throw new Error(`The value of $${nameOf(binding)} is not a number.`);
  }
  try {
    return JSON.parse(value);
  } catch (cause) {
    throw new Error(`The value of $${nameOf(binding)} is not JSON.`, { cause });
  }
}
