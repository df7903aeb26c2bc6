import { expect, it } from 'vitest';
import { isValidUri, resolveUri } from '../../../src/xdm/atomic/uri.js';

it.each([
  ['x', 'http://host/one/two/x'],
  ['', 'http://host/one/two/three?query'],
  ['#part', 'http://host/one/two/three?query#part'],
  ['?other', 'http://host/one/two/three?other'],
  ['..', 'http://host/one/'],
  ['../../../../x', 'http://host/x'],
  ['./a/./b/../c/.', 'http://host/one/two/a/c/'],
  ['/x/../y', 'http://host/y'],
  ['//else/x', 'http://else/x'],
  ['größe 1.xml', 'http://host/one/two/größe 1.xml'],
  ['urn:x:../y', 'urn:x:../y'],
])('resolves %j without escaping it', (relative, expected) => {
  expect(resolveUri(relative, 'http://host/one/two/three?query')).toBe(expected);
});

it('resolves against a bare host and against a stored path', () => {
  expect(resolveUri('x', 'http://host')).toBe('http://host/x');
  expect(resolveUri('../b.xml', '/shop/dir/a.xml')).toBe('/shop/b.xml');
});

it('knows what no escaping can make a URI', () => {
  expect(['%zz', ':a', 'a#b#c', '1:2'].filter(isValidUri)).toEqual([]);
  expect(['', 'a b', 'a/b:c', 'urn:x', '%41'].every(isValidUri)).toBe(true);
});
