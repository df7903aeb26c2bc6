import {
  ANY_SEQUENCE,
  matchesType,
  typeToString,
  XMap,
  xs,
  type Item,
  type ItemType,
  type Refinement,
} from '../../../interface/index.js';
import { AddedType, type Field } from './refinements.js';

/** `record(a, b?, *)` of the earlier drafts, which any map with such entries matches. */
class MapWithFields extends AddedType {
  constructor(
    private readonly fields: readonly Field[],
    private readonly isExtensible: boolean,
  ) {
    super();
  }

  matches(item: Item): boolean {
    if (!(item instanceof XMap)) return false;
    const present = this.fields.filter(({ name, isOptional }) => !isOptional || item.has(name));
    if (!this.isExtensible && item.size !== present.length) return false;
    return present.every(({ name, type }) => item.has(name) && matchesType(item.get(name), type));
  }

  includes(other: Refinement | undefined): boolean {
    return other instanceof MapWithFields && other.toString() === this.toString();
  }

  toString(): string {
    const fields = this.fields.map(
      ({ name, type, isOptional }) => `${name}${isOptional ? '?' : ''} as ${typeToString(type)}`,
    );
    return `record(${fields.join(', ')}${this.isExtensible ? ', *' : ''})`;
  }
}

export function mapWithFields(fields: readonly Field[], isExtensible: boolean): ItemType {
  const refinement = new MapWithFields(fields, isExtensible);
  return { kind: 'map', key: xs.anyAtomicType, value: ANY_SEQUENCE, refinement };
}
