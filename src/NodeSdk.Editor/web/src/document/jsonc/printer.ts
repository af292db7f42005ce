import type { Json } from '../../api/types';
import { matchItems, matchMembers, type Part } from './matching';
import { type Container, type Entry, originOf, type Syntax } from './syntax';
import { isObject, isSameJson } from './values';

const INDENT = '  ';
const MAX_WIDTH = 120;

/** Writes a value in the syntax that it was read from. One that has none borrows `old`, the syntax that stood in its place. */
export function print(value: Json, old: Syntax | undefined, indent: string): string {
  const isArray = Array.isArray(value);
  if (!isArray && !isObject(value)) {
    const isUnchanged = old && 'text' in old && isSameJson(old.value, value);
    return isUnchanged ? old.text : JSON.stringify(value);
  }

  const oldContainer = old && 'entries' in old && old.isArray === isArray ? old : undefined;
  const origin = originOf(value) ?? oldContainer;
  const parts = isArray ? matchItems(value, origin) : matchMembers(value, origin);

  // Empty brackets that get their first entries have no layout to follow.
  const hasLayout = origin && (origin.entries.length > 0 || parts.length === 0 || origin.tail.trim() !== '');
  const content = hasLayout ? printInOldLayout(parts, origin, indent) : printInNewLayout(parts, isArray, indent);
  return isArray ? `[${content}]` : `{${content}}`;
}

/** Writes what goes between the brackets: on one line if it is short and no list of objects, and otherwise a line for each part. */
function printInNewLayout(parts: Part[], isArray: boolean, indent: string): string {
  const texts = parts.map(part => part.head + print(part.value, undefined, indent + INDENT));
  const line = isArray || texts.length === 0 ? texts.join(', ') : ` ${texts.join(', ')} `;
  const isListOfObjects = isArray && parts.some(part => isObject(part.value));
  if (indent.length + line.length <= MAX_WIDTH && !line.includes('\n') && !isListOfObjects) {
    return line;
  }

  const lines = texts.map(text => `\n${indent}${INDENT}${text}`);
  return `${lines.join(',')}\n${indent}`;
}

/** Writes what goes between the brackets with the old white space and comments. A new part is laid out as the old ones are. */
function printInOldLayout(parts: Part[], origin: Container, indent: string): string {
  const lineStart = origin.entries.map(entry => /\r?\n[ \t]*$/.exec(entry.before)?.[0]).findLast(start => start !== undefined);
  const innerIndent = lineStart?.replace(/\r?\n/, '') ?? indent;

  let text = '';
  for (const [i, { head, value, entry }] of parts.entries()) {
    // On a single line, spaces stay where they are when the entries move, since the first often has none.
    const entryInPlace = origin.entries[i];
    const before = followsOnlySpaces(entry) && followsOnlySpaces(entryInPlace) ? entryInPlace!.before : entry?.before;
    const comma = i < parts.length - 1 || origin.hasTrailingComma ? ',' : '';
    text += triviaAfter(parts[i - 1], before ?? lineStart ?? ' ');
    text += head + print(value, entry?.syntax, innerIndent) + (entry?.beforeComma ?? '') + comma + (entry?.lineComment ?? '');
  }

  const hasBeenEmptied = parts.length === 0 && origin.entries.length > 0;
  const tail = hasBeenEmptied && origin.tail.trim() === '' ? '' : origin.tail;
  return text + triviaAfter(parts.at(-1), tail);
}

/** Makes trivia start a new line if the part before it ends in a comment, which would otherwise swallow what follows. */
function triviaAfter(part: Part | undefined, trivia: string): string {
  const startsNewLine = /^[ \t]*\r?\n/.test(trivia);
  return part?.entry?.lineComment && !startsNewLine ? `\n${trivia}` : trivia;
}

function followsOnlySpaces(entry: Entry | undefined): boolean {
  return entry !== undefined && /^ *$/.test(entry.before);
}
