/**
 * Highlights XQuery. The language reserves no words and `<` may start a tag or a comparison, so
 * the tokenizer tracks whether an operand or an operator comes next.
 */
import { StreamLanguage, type StringStream } from '@codemirror/language';

/** Words that start an expression or a declaration, and what must follow for them to do so. */
const OPENERS: readonly (readonly [RegExp, RegExp])[] = [
  [
    /^(for|let|some|every|copy|window|score|at|previous|next|variable|member|key)$/,
    /^\s*\$|^\s+(tumbling|sliding|score|member|key|value)\b/,
  ],
  [
    /^(tumbling|sliding|declare|import|module|xquery|insert|delete|replace|rename)$/,
    /^\s+[\p{L}%]/u,
  ],
  [
    /^(default|element|attribute|namespace|function|option|updating|version|schema|type|record)$/,
    /^\s+[\p{L}'"]/u,
  ],
  [/^(if|switch|typeswitch|function|fn|record|enum)$/, /^\s*\(/],
  [
    /^(fn|function|try|map|array|element|attribute|text|comment|document|ordered|unordered)$/,
    /^\s*\{/,
  ],
  [
    /^(node|nodes|value|of|by|when|text|first|last|into|as|with|item)$/,
    /^\s+[$<'"({/\p{L}]|^\s*$/u,
  ],
];

/** Keywords after which an operator may come, as after an operand. */
const CLOSERS = /^(ascending|descending|external|greatest|least|all|any|stemming|fuzzy|wildcards)$/;

export const KEYWORDS = (
  'for let where return group order by ascending descending count tumbling sliding window start ' +
  'end when some every satisfies if then else switch typeswitch case default try catch declare ' +
  'function variable namespace option import module external instance cast castable treat union ' +
  'intersect except insert delete replace rename node nodes into before after with copy modify ' +
  'contains using stemming fuzzy wildcards otherwise while member key value finally type record ' +
  'enum precedes follows'
).split(' ');

const NUMBER = /^(0x[\da-f_]+|0b[01_]+|(\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(e[+-]?[\d_]+)?)/i;
const NAME = /^[\p{L}_][\p{L}\p{N}_.-]*(:([\p{L}_][\p{L}\p{N}_.-]*|\*))?/u;

/** What the tokenizer is inside of; `{` is an enclosed expression. */
type Mode =
  | '{'
  | 'comment'
  | 'xml-comment'
  | 'tag'
  | 'end-tag'
  | 'content'
  | 'constructor'
  | '"'
  | "'"
  | '`'
  | 'attribute"'
  | "attribute'";

interface State {
  modes: Mode[];
  afterOperand: boolean;
  /** After `/`, `@` or `::`, where any word is a name. */
  inStep: boolean;
}

type Style = string | null;

function leave(state: State, style: Style): Style {
  state.modes.pop();
  state.afterOperand = true;
  return style;
}

function enter(state: State, mode: Mode, style: Style): Style {
  state.modes.push(mode);
  if (mode === '{') state.afterOperand = false;
  return style;
}

function word(stream: StringStream, state: State, inStep: boolean): Style {
  const text = stream.current();
  const rest = stream.string.slice(stream.pos);
  if (stream.match('::')) {
    state.inStep = true;
    state.afterOperand = false;
    return 'keyword';
  }
  // The name of a keyword argument.
  if (!state.afterOperand && /^\s*:=/.test(rest)) return 'attributeName';
  const opens = OPENERS.some(([opener, next]) => opener.test(text) && next.test(rest));
  if (!inStep && !text.includes(':') && (state.afterOperand || opens)) {
    state.afterOperand = CLOSERS.test(text) || text === 'using';
    return 'keyword';
  }
  state.afterOperand = true;
  if (text.startsWith('xs:')) return 'typeName';
  return /^\s*[(#](?!:)/.test(rest) ? 'variableName.function' : 'tagName';
}

function expression(stream: StringStream, state: State): Style {
  if (stream.eatSpace()) return null;
  if (stream.match('(:')) return enter(state, 'comment', 'comment');
  const { afterOperand, inStep } = state;
  state.inStep = false;
  if (stream.match(NAME)) return word(stream, state, inStep);
  if (!afterOperand && stream.match('<!--')) return enter(state, 'xml-comment', 'comment');
  if (!afterOperand && stream.match(/^<(?=[\p{L}_])/u)) {
    stream.match(NAME);
    return enter(state, 'tag', 'tagName');
  }
  state.afterOperand = true;
  if (stream.match(NUMBER)) return 'number';
  if (!afterOperand && stream.match(/^#(?=[\p{L}_])/u) && stream.match(NAME)) return 'string';
  if (stream.match('``[')) return enter(state, 'constructor', 'string');
  const character = stream.next() ?? '';
  if (character === '$' || character === '@') {
    if (!stream.match(NAME)) stream.eat('*');
    return character === '$' ? 'variableName' : 'attributeName';
  }
  if (character === '"' || character === "'" || character === '`')
    return enter(state, character, 'string');
  if (character === '{') return enter(state, '{', null);
  if (character === '}' && state.modes.length > 0) return leave(state, null);
  state.inStep =
    character === '/' ||
    character === '?' ||
    (character === ':' && stream.peek() !== '=' && stream.peek() !== ' ');
  state.afterOperand = ')].'.includes(character) || (character === '*' && !afterOperand);
  return null;
}

function markup(stream: StringStream, state: State, mode: Mode): Style {
  if (mode === 'content') {
    if (stream.match('<!--')) return enter(state, 'xml-comment', 'comment');
    if (stream.match(/^(\{\{|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|[^<{]+)/)) return null;
    if (stream.next() === '{') return enter(state, '{', null);
    const closes = stream.eat('/');
    if (closes) state.modes.pop();
    stream.match(NAME);
    return enter(state, closes ? 'end-tag' : 'tag', 'tagName');
  }
  if (stream.match(mode === 'tag' ? '/>' : '>')) return leave(state, 'tagName');
  if (stream.match(NAME)) return 'attributeName';
  const character = stream.next();
  if (character === '"' || character === "'")
    return enter(state, `attribute${character}`, 'string');
  if (character !== '>') return null;
  state.modes.pop();
  return enter(state, 'content', 'tagName');
}

function token(stream: StringStream, state: State): Style {
  const mode = state.modes.at(-1) ?? '{';
  if (mode === '{') return expression(stream, state);
  if (mode === 'tag' || mode === 'end-tag' || mode === 'content')
    return markup(stream, state, mode);
  if (mode === 'comment') {
    if (stream.match('(:')) state.modes.push('comment');
    else if (stream.match(':)')) state.modes.pop();
    else stream.next();
    return 'comment';
  }
  if (mode === 'xml-comment') {
    if (stream.match('-->')) return leave(state, 'comment');
    stream.next();
    return 'comment';
  }
  if (mode === 'constructor') {
    if (stream.match(']``')) return leave(state, 'string');
    if (stream.match('`{')) return enter(state, '{', null);
    stream.next();
    return 'string';
  }
  const quote = mode.slice(-1);
  if (stream.match(quote + quote) || stream.match('{{')) return 'string';
  const character = stream.next();
  if (character === '{' && (mode !== quote || quote === '`')) return enter(state, '{', null);
  return character === quote ? leave(state, 'string') : 'string';
}

export const xquery = StreamLanguage.define<State>({
  name: 'xquery',
  startState: () => ({ modes: [], afterOperand: false, inStep: false }),
  copyState: (state) => ({ ...state, modes: [...state.modes] }),
  token,
  languageData: {
    commentTokens: { block: { open: '(:', close: ':)' } },
    closeBrackets: { brackets: ['(', '[', '{', "'", '"', '`'] },
  },
});
