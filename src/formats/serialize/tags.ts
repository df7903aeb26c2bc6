import { ATTRIBUTE } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';

/** A name's markup, made once. */
export interface Tags {
  /** `<a`, or ` a="` for an attribute. */
  readonly start: string;
  /** `<a>`. */
  readonly whole: string;
  /** `<a/>`. */
  readonly empty: string;
  /** `</a>`. */
  readonly end: string;
}

const tagsByName: (Tags | undefined)[] = [];

export function tagsOf(name: NameId): Tags {
  return (name < tagsByName.length && tagsByName[name]) || addTags(name);
}

function addTags(id: NameId): Tags {
  const { kind, lexical } = names.get(id);
  // Joining gives flat strings, where `+` would give ropes.
  const tags = {
    start: (kind === ATTRIBUTE ? [' ', lexical, '="'] : ['<', lexical]).join(''),
    whole: ['<', lexical, '>'].join(''),
    empty: ['<', lexical, '/>'].join(''),
    end: ['</', lexical, '>'].join(''),
  };
  while (tagsByName.length <= id) tagsByName.push(undefined);
  tagsByName[id] = tags;
  return tags;
}
