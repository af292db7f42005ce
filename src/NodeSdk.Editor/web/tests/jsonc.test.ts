import { expect, test } from 'vitest';
import type { Json, JsonObject } from '../src/api/types';
import { parse, rewrite } from '../src/document/jsonc';

const TEXT = `// Top
{
  "a": 1.50, // About a
  /* About list */
  "list": [
    { "n": 1e2 }, // First
    // Before the second
    { "n": 2 } // Second
  ],
  "__proto__": { "10": "x", "2": "\\u0079" },
  "empty": [ /* None yet */ ],
}
`;

function list(root: JsonObject): Json[] {
  return root.list as Json[];
}

function setMember(key: string, value: Json): (root: JsonObject) => void {
  return root => {
    root[key] = value;
  };
}

test.each([TEXT, TEXT.replaceAll('\n', '\r\n'), '{}', '{"a":[[],{}],"b":-0.0}', '{ "a" /* x */ : 1 /* y */ , }'])(
  'no change gives the same text: %#',
  text => {
    expect(rewrite(text, () => undefined)).toBe(text);
  },
);

test.each<[string, (root: JsonObject) => unknown, string, string]>([
  ['a value', setMember('a', 2), '1.50', '2'],
  ['a removed item takes its comments along', root => list(root).shift(), '\n    { "n": 1e2 }, // First', ''],
  ['the last item', root => list(root).pop(), ', // First\n    // Before the second\n    { "n": 2 } // Second', ' // First'],
  ['an added item', root => list(root).push({ n: 3 }), ' // Second', ', // Second\n    { "n": 3 }'],
  ['an added member', setMember('b', [true]), 'yet */ ],', 'yet */ ],\n  "b": [true],'],
  ['a copy that a form has made', setMember('list', [{ n: 100 }, { n: 5 }]), '"n": 2', '"n": 5'],
])('only the change is written: %s', (_, change, before, after) => {
  expect(rewrite(TEXT, change)).toBe(TEXT.replace(before, after));
});

test('a line comment never swallows what is put after it', () => {
  expect(parse(rewrite('{ "a": 1, // x\n "b": 2 }', root => delete root.b))).toEqual({ a: 1 });
  expect(parse(rewrite('{ "l": [ {"a": 1}, {"b": 2} // x\n] }', root => (root.l as Json[]).reverse().push(3)))).toEqual({
    l: [{ b: 2 }, { a: 1 }, 3],
  });
});

test.each<[string, Json, string]>([
  ['[1.0, 2.0, 3.0]', [2, 3], '[2.0, 3.0]'],
  ['[\n  "a", // A\n  "b" // B\n]', ['b', 'a'], '[\n  "b", // B\n  "a" // A\n]'],
  ['[{ "n": 1.0 }, { "n": 2.0 }]', [{ n: 2 }], '[{ "n": 2.0 }]'],
  ['{ /* A */ "a": 1.0, "b": 2 }', { c: 1, b: 2 }, '{ /* A */ "c": 1.0, "b": 2 }'],
])('what a form moves or renames keeps its comments and spelling: %#', (before, value, after) => {
  expect(rewrite(`{ "v": ${before} }`, setMember('v', value))).toBe(`{ "v": ${after} }`);
});
