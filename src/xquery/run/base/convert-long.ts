import { Branch, cut, LEAF_LENGTH } from '../../../xdm/rope.js';
import { concatenate } from '../../../xdm/sequence-concat.js';
import { zeroOrMore, type ItemType } from '../../../xdm/sequence-type.js';
import { RopeList, type Sequence } from '../../../xdm/sequence.js';
import { matchesType } from '../../../xdm/type-match.js';

/**
 * Converts a long sequence without repeating work: neither for one that comes again, nor for the
 * parts of one that have the type already, as all but the end of a growing sequence have.
 */
export function longConverter(
  item: ItemType,
  convertItems: (items: Sequence) => Sequence,
): (items: Sequence & object) => Sequence {
  const wanted = zeroOrMore(item);
  let results: WeakMap<object, Sequence> | undefined;
  const convertParts = (items: Sequence): Sequence =>
    matchesType(items, wanted) ? items : convertMisfits(items);
  const convertMisfits = (items: Sequence): Sequence => {
    if (!(items instanceof RopeList) || items.length <= LEAF_LENGTH) return convertItems(items);
    const [head, rest] = halves(items);
    if (matchesType(head, wanted)) return concatenate(head, convertMisfits(rest));
    return concatenate(convertMisfits(head), convertParts(rest));
  };
  return (items) => {
    const converted = results?.get(items) ?? convertParts(items);
    if (converted !== items) (results ??= new WeakMap()).set(items, converted);
    return converted;
  };
}

/** Parts it where its rope does, so that what the branches have passed still counts. */
function halves({ rope, start, length }: RopeList): Sequence[] {
  const whole = cut(rope, start, start + length);
  const middle = whole instanceof Branch ? whole.left.length : length >> 1;
  return [cut(whole, 0, middle), cut(whole, middle, length)].map((half) =>
    half.length > 1 ? new RopeList(half, 0, half.length) : half.at(0),
  );
}
