import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { XArray } from '../../../src/xdm/array.js';
import { MapBuilder, XMap } from '../../../src/xdm/map.js';

const SEEDED = { seed: 31, numRuns: 60 };

/** Mostly the newest version, so that values grow large, and sometimes an older one. */
const pick = (versions, age: number) => versions[Math.max(versions.length - 1 - age, 0)];
const age = fc.oneof({ weight: 9, arbitrary: fc.constant(0) }, { weight: 1, arbitrary: fc.nat(9) });

describe('a map', () => {
  const edit = fc.record({ age, key: fc.nat(90), removes: fc.nat(3).map((roll) => roll === 0) });

  it('keeps every version intact, however the versions branch', () => {
    const edits = fc.array(edit, { minLength: 300, maxLength: 500 });
    const property = fc.property(edits, (steps) => {
      const versions = [{ map: XMap.EMPTY, model: new Map() }];
      steps.forEach(({ age, key, removes }, value) => {
        const before = pick(versions, age);
        const model = new Map(before.model);
        // Late in the run nearly everything is removed, which makes the map compact itself.
        const isRemoval = removes || value > 200;
        if (isRemoval) model.delete(key);
        else model.set(key, value);
        const map = isRemoval ? before.map.remove(key) : before.map.put(key, value);
        versions.push({ map, model });
      });
      return versions.every(({ map, model }) => {
        const values = map.values();
        const listed = map.keys().every((key, index) => model.get(key) === values[index]);
        const found = steps.every(
          ({ key }) => map.get(key) === model.get(key) && map.has(key) === model.has(key),
        );
        return map.size === model.size && values.length === model.size && listed && found;
      });
    });
    fc.assert(property, SEEDED);
  });

  it('lists its keys in the order of insertion', () => {
    const keys = Array.from({ length: 40 }, (_, index) => `key ${(index * 7) % 40}`);
    const builder = new MapBuilder();
    for (const key of keys) builder.set(key, 1);
    expect(builder.build().put(keys[3], 2).put('last', 3).keys()).toEqual([...keys, 'last']);
  });

  it('tells an entry with an empty value from no entry', () => {
    const map = XMap.of('a', undefined);
    expect([map.has('a'), map.has('b'), map.size]).toEqual([true, false, 1]);
  });
});

describe('an array', () => {
  it('keeps every version intact, however the versions branch', () => {
    const kind = fc.constantFrom('append', 'append', 'append', 'put', 'tail', 'init');
    const edits = fc.array(fc.record({ age, kind, at: fc.nat() }), {
      minLength: 200,
      maxLength: 300,
    });
    const property = fc.property(edits, (steps) => {
      const start = Array.from({ length: 60 }, (_, index) => -index - 1);
      const versions = [{ array: new XArray([...start]), model: start }];
      steps.forEach(({ age, kind, at }, value) => {
        const { array, model } = pick(versions, age);
        const { length } = model;
        if (kind === 'append' || length === 0) {
          versions.push({ array: array.append(value), model: [...model, value] });
        } else if (kind === 'put') {
          const index = at % length;
          versions.push({ array: array.with(index, value), model: model.with(index, value) });
        } else {
          const [from, to] = kind === 'tail' ? [1, length] : [0, length - 1];
          versions.push({ array: array.slice(from, to), model: model.slice(from, to) });
        }
      });
      return versions.every(
        ({ array, model }) =>
          array.members().join() === model.join() &&
          model.every((member, index) => array.at(index) === member),
      );
    });
    fc.assert(property, SEEDED);
  });

  it('never grows a list of members that it has handed out', () => {
    const array = new XArray([]).append(1);
    const members = array.members();
    array.append(2);
    expect(members).toEqual([1]);
  });
});
