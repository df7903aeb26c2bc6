import { describe, expect, it } from 'vitest';
import { evaluate, parseXml, XmlNode, type EvaluateOptions } from '../../../src/engine.js';

const values = (query: string, options?: EvaluateOptions) => evaluate(query, options).toJS();
const withCode = (code: string) => expect.objectContaining({ name: 'XyliteError', code });

describe('values', () => {
  it.each([
    ['()', []],
    ['1', [1]],
    ['9007199254740993, xs:byte(1), 1.5, 1e0, xs:float(2)', [9007199254740993n, 1, 1.5, 1, 2]],
    ['"a", xs:untypedAtomic("b"), true()', ['a', 'b', true]],
    ['xs:date("2020-01-02"), xs:QName("fn:a"), xs:anyURI("u")', ['2020-01-02', 'fn:a', 'u']],
    ['xs:hexBinary("01FF")', [new Uint8Array([1, 255])]],
    ['map { "a": (), 1: (1, 2), "c": [(), [3]] }', [{ a: null, 1: [1, 2], c: [null, [3]] }]],
  ])('gives %s to JavaScript', (query, expected) => {
    expect(values(query)).toEqual(expected);
  });

  it.each([
    [3, 'xs:integer'],
    [-0, 'xs:integer'],
    [3n, 'xs:integer'],
    [2 ** 53, 'xs:double'],
    [0.5, 'xs:double'],
    [null, 'empty-sequence()'],
    [undefined, 'empty-sequence()'],
    [new Date(0), 'xs:dateTime'],
    [new Uint8Array(1), 'xs:base64Binary'],
    [[1, 2], 'xs:integer+'],
    [[[1, 2]], 'array(xs:integer)'],
    [{ list: [null] }, 'map(xs:string, array(empty-sequence()))'],
  ])('takes %o as %s', (value, type) => {
    expect(values(`$value instance of ${type}`, { variables: { value } })).toEqual([true]);
  });

  it('treats a bound string as data, and checks a declared type', () => {
    const variables = { name: "O'Neil & {Co}", count: 3 };
    expect(evaluate('<a>{$name}</a>', { variables }).serialize()).toBe("<a>O'Neil &amp; {Co}</a>");
    const declared = (name: string) => `declare variable ${name} as xs:integer external; ${name}`;
    expect(values(declared('$count'), { variables })).toEqual([3]);
    expect(() => values(declared('$name'), { variables })).toThrow(withCode('XPTY0004'));
  });

  it('makes __proto__ an ordinary key', () => {
    const [object] = values('map { "__proto__": map { "x": 1 } }');
    expect(Object.keys(object as object)).toEqual(['__proto__']);
  });

  it('refuses what would be lost or cannot be represented', () => {
    const cyclic: unknown[] = [];
    cyclic.push(cyclic);
    for (const value of [cyclic, Symbol('s'), () => 1, Promise.resolve()]) {
      expect(() => values('$value', { variables: { value } })).toThrow(withCode('XPTY0004'));
    }
    expect(() => values('$value', { variables: { value: 'a\0' } })).toThrow(withCode('FOCH0001'));
    expect(() => values('map { 1: 1, "1": 2 }')).toThrow(/Two keys/);
    expect(() => values('abs#1')).toThrow(/function has no JavaScript value/);
  });
});

describe('nodes and results', () => {
  it('gives nodes that keep their place in the document', () => {
    const [node] = values('//b', { context: parseXml('<a><b>1</b></a>') });
    expect(node).toBeInstanceOf(XmlNode);
    expect({ ...(node as XmlNode) }).toEqual({ kind: 'element', name: 'b', xml: '<b>1</b>' });
    expect(values('name(..)', { context: node })).toEqual(['a']);
  });

  it('can be iterated again, and passes items back with their types', () => {
    const result = evaluate('xs:byte(1), abs#1');
    const [number, abs] = result;
    expect([...result]).toHaveLength(2);
    const variables = { number, abs, result };
    const query = '$number instance of xs:byte, $abs(-2), count($result)';
    expect(values(query, { variables })).toEqual([true, 2, 2]);
  });

  it("lets the query's output declarations win", () => {
    const result = evaluate('declare option output:method "text"; <a>1</a>, <a>2</a>');
    expect(result.serialize({ method: 'xml', 'item-separator': '-' })).toBe('1-2');
  });

  it('keeps held nodes right when updates move them', () => {
    const document = parseXml('<r><a/><b/><c/></r>');
    const update = (query: string) => evaluate(query, { context: document });
    update('insert node <first/> as first into r');
    const held = evaluate('//c, map { "b": [//b] }', { context: document });
    const [deleted] = values('//a', { context: document });
    update('insert nodes (<x/>, <y/>) as first into r');
    update('delete node //a');
    expect(held.serialize()).toMatch(/^<c\/>\n.*<b\/>/s);
    expect(document.xml).toBe('<r><x/><y/><first/><b/><c/></r>');
    expect(String(deleted)).toBe('<a/>');
    expect(() => values('.', { context: deleted })).toThrow(withCode('xylite:deleted-node'));
  });

  it('can update each item while iterating', () => {
    const document = parseXml('<r><a n="1"/><a n="2"/></r>');
    for (const item of evaluate('//a', { context: document })) {
      evaluate('insert node <n>{data(@n)}</n> before .', { context: item });
    }
    expect(document.xml).toBe('<r><n>1</n><a n="1"/><n>2</n><a n="2"/></r>');
  });
});

describe('options', () => {
  it('takes undefined for absent, and names a misspelt option', () => {
    expect(values('static-base-uri()', { baseUri: undefined, resolver: undefined })).toEqual([]);
    expect(() => evaluate('1', { varaibles: {} } as EvaluateOptions)).toThrow(
      /Did you mean variables/,
    );
  });

  it('stops at the timeout', () => {
    const endless =
      'declare function local:f($n) { local:f($n + 1) }; try { local:f(0) } catch * { 0 }';
    expect(() => evaluate(endless, { timeout: 20 })).toThrow(withCode('xylite:timeout'));
  });

  it('asks the resolver for resources, collections and modules', () => {
    const resolver = {
      resource: (uri: string) =>
        uri === 'https://x.test/a.xml' ? { content: '<a>1</a>' } : undefined,
      collection: (uri?: string) => (uri === undefined ? [2, parseXml('<b>3</b>')] : undefined),
      module: () => [{ source: 'module namespace m = "urn:m"; declare variable $m:v := 4;' }],
    };
    const query = 'import module namespace m = "urn:m"; sum((doc("a.xml"), collection(), $m:v))';
    expect(values(query, { resolver, baseUri: 'https://x.test/' })).toEqual([10]);
  });

  it("reports a resolver's exception as the cause", () => {
    const cause = new Error('offline');
    const resource = () => {
      throw cause;
    };
    expect(() => values('doc("urn:a")', { resolver: { resource } })).toThrow(/offline/);
  });
});
