import type { Json, JsonObject } from '../../api/types';
import { print } from './printer';
import { readSyntax, valueOf } from './syntax';

// A file is edited as plain values, and written back over its own syntax. So whatever an edit leaves alone
// keeps its comments, its layout and its spelling, numbers that JavaScript would round included.

export { respell } from './spelling';
export { isObject, isSameJson, plainCopy, readLoosely, restoreNumbers } from './values';

/** Reads a text, which must be valid JSON apart from comments and trailing commas. */
export function parse(text: string): Json {
  return valueOf(readSyntax(text).root);
}

/** Lets `change` alter the object that the text holds, and returns the new text. Values from `parse` bring their syntax along. */
export function rewrite(text: string, change: (root: JsonObject) => void): string {
  const { before, root, after } = readSyntax(text);
  const value = valueOf(root) as JsonObject;
  change(value);
  return before + print(value, root, '') + after;
}

/** Writes a value as JSON. Parts of it that came from `parse` keep their syntax. */
export function stringify(value: Json): string {
  return print(value, undefined, '');
}
