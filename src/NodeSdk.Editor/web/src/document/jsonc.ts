import { createScanner } from 'jsonc-parser';
import type { Json, JsonObject } from '../api/types';

// A file is edited as plain values, and written back over its own syntax. So whatever an edit leaves alone
// keeps its comments, its layout and its spelling, numbers that JavaScript would round included.

type Syntax = Leaf | Container;

interface Leaf {
  text: string;
  value: Json;
}

interface Container {
  isArray: boolean;
  entries: Entry[];
  /** What stands before the closing bracket. */
  tail: string;
  hasTrailingComma: boolean;
}

interface Entry {
  before: string;
  key: string;
  /** The key as it is written, up to the value. */
  head: string;
  syntax: Syntax;
  beforeComma: string;
  /** A comment that ends its line. */
  remark: string;
}

const STEP = '  ';
const WIDTH = 120;
const LONG_NUMBER = /^-?(\.?\d){16}/;
const RAW = JSON as { rawJSON?: (source: string) => unknown; isRawJSON?: (value: unknown) => boolean };
const origins = new WeakMap<object, Container>();

/** The text must be valid JSON, with any comments and trailing commas. */
export function parse(text: string): Json {
  return valueOf(read(text).root);
}

/** Lets `change` alter the object that the text holds, and gives the new text. Values from `parse` bring their syntax along. */
export function rewrite(text: string, change: (root: JsonObject) => void): string {
  const { before, root, after } = read(text);
  const value = valueOf(root) as JsonObject;
  change(value);
  return before + print(value, root, '') + after;
}

export function stringify(value: Json): string {
  return print(value, undefined, '');
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !isExactNumber(value);
}

/** A deep copy, in which every number is JavaScript's own. */
export function plainCopy<T>(value: T): T {
  return value === undefined ? value : (JSON.parse(JSON.stringify(value)) as T);
}

/** Makes a number again of each exact one that a library has copied as an object. */
export function restoreNumbers(value: Json | undefined): Json | undefined {
  if (Array.isArray(value)) return value.map(item => restoreNumbers(item) ?? null);
  if (!isObject(value)) return value;

  const isCopy = Object.keys(value).length === 1 && typeof value.rawJSON === 'string' && LONG_NUMBER.test(value.rawJSON);
  return isCopy
    ? readLoosely(value.rawJSON as string)
    : Object.fromEntries(Object.entries(value).map(([key, member]) => [key, restoreNumbers(member)]));
}

/** Reads what someone typed: as JSON if it is that, and otherwise as text. With `exact`, a number that JavaScript would round keeps its digits. */
export function readLoosely(text: string, exact = true): Json {
  try {
    return JSON.parse(text, (_, value: unknown, context?: { source?: string }) =>
      exact && typeof value === 'number' && LONG_NUMBER.test(context?.source ?? '') ? (RAW.rawJSON?.(context!.source!) ?? value) : value,
    ) as Json;
  } catch {
    return text;
  }
}

function isExactNumber(value: object): boolean {
  return RAW.isRawJSON?.(value) ?? false;
}

function read(text: string): { before: string; root: Syntax; after: string } {
  const scanner = createScanner(text, true);
  let [trivia, token] = ['', ''];
  const advance = (): string => {
    const [passed, end] = [token, scanner.getPosition()];
    scanner.scan();
    [trivia, token] = [text.slice(end, scanner.getTokenOffset()), text.slice(scanner.getTokenOffset(), scanner.getPosition())];
    return passed;
  };
  const takeRemark = (): string => {
    const remark = /^[ \t]*(\/\/.*|\/\*.*\*\/)(?=[ \t]*\r?\n)/.exec(trivia)?.[0] ?? '';
    trivia = trivia.slice(remark.length);
    return remark;
  };
  const readValue = (): Syntax => {
    const first = advance();
    if (first !== '{' && first !== '[')
      return { text: first, value: /^-?\d{16,}$/.test(first) ? readLoosely(first) : (JSON.parse(first) as Json) };

    const container: Container = { isArray: first === '[', entries: [], tail: '', hasTrailingComma: false };
    while (token !== '}' && token !== ']') {
      const [before, key] = [trivia, container.isArray ? '' : (JSON.parse(token) as string)];
      const head = container.isArray ? '' : advance() + trivia + advance() + trivia;
      const syntax = readValue();
      container.hasTrailingComma = token === ',';
      const beforeComma = container.hasTrailingComma ? trivia : '';
      if (container.hasTrailingComma) advance();
      container.entries.push({ before, key, head, syntax, beforeComma, remark: takeRemark() });
    }

    container.tail = trivia;
    advance();
    return container;
  };

  advance();
  const before = trivia;
  const root = readValue();
  return { before, root, after: trivia };
}

function valueOf(syntax: Syntax): Json {
  if ('text' in syntax) return syntax.value;

  const value = syntax.isArray
    ? syntax.entries.map(entry => valueOf(entry.syntax))
    : Object.fromEntries(syntax.entries.map(entry => [entry.key, valueOf(entry.syntax)]));
  origins.set(value, syntax);
  return value;
}

/** `old` is what stood in this place, which serves for a value that has no syntax of its own. */
function print(value: Json, old: Syntax | undefined, indent: string): string {
  if (typeof value !== 'object' || value === null || isExactNumber(value))
    return old && 'text' in old && JSON.stringify(old.value) === JSON.stringify(value) ? old.text : JSON.stringify(value);

  const isArray = Array.isArray(value);
  const origin = origins.get(value) ?? (old && 'entries' in old && old.isArray === isArray ? old : undefined);
  const parts = isArray ? matchItems(value, origin) : matchMembers(value, origin);
  const [open, close] = isArray ? '[]' : '{}';
  if (!origin || (origin.entries.length === 0 && parts.length > 0 && origin.tail.trim() === '')) {
    const texts = parts.map(part => part.head + print(part.value, undefined, indent + STEP));
    const line = isArray || texts.length === 0 ? texts.join(', ') : ` ${texts.join(', ')} `;
    const isShort = indent.length + line.length <= WIDTH && !line.includes('\n') && !(isArray && value.some(isObject));
    return open + (isShort ? line : `${texts.map(part => `\n${indent}${STEP}${part}`).join(',')}\n${indent}`) + close;
  }

  const lineStart = origin.entries.map(entry => /\r?\n[ \t]*$/.exec(entry.before)?.[0]).findLast(start => start !== undefined);
  const inner = lineStart?.replace(/\r?\n/, '') ?? indent;
  const pieces = parts.flatMap((part, i) => [
    isBlank(part.entry) && isBlank(origin.entries[i]) ? origin.entries[i]!.before : (part.entry?.before ?? lineStart ?? ' '),
    part.head +
      print(part.value, part.entry?.syntax, inner) +
      (part.entry?.beforeComma ?? '') +
      (i < parts.length - 1 || origin.hasTrailingComma ? ',' : '') +
      (part.entry?.remark ?? ''),
  ]);

  // Nothing may follow a comment on its line.
  const tail = parts.length === 0 && origin.entries.length > 0 && origin.tail.trim() === '' ? '' : origin.tail;
  return (
    open +
    [...pieces, tail]
      .map((piece, i) => (i % 2 === 0 && parts[i / 2 - 1]?.entry?.remark && !/^[ \t]*\r?\n/.test(piece) ? `\n${piece}` : piece))
      .join('') +
    close
  );
}

function isBlank(entry: Entry | undefined): boolean {
  return !!entry && /^ *$/.test(entry.before);
}

function holds(entry: Entry, value: Json): boolean {
  return JSON.stringify(valueOf(entry.syntax)) === JSON.stringify(value);
}

interface Part {
  head: string;
  value: Json;
  entry?: Entry;
}

/** An item finds its entry by identity, or else by value. One that a form has changed takes the entry in its place. */
function matchItems(items: Json[], origin: Container | undefined): Part[] {
  const bySyntax = new Map<Syntax | undefined, Entry>(origin?.entries.map(entry => [entry.syntax, entry]));
  const own = items.map(item => (typeof item === 'object' && item !== null ? bySyntax.get(origins.get(item)) : undefined));
  const isInPlace = own.every(entry => !entry);
  const free = new Set(origin?.entries);
  own.forEach(entry => entry && free.delete(entry));
  const match = (fits: (entry: Entry, value: Json) => boolean, candidates: (i: number) => (Entry | undefined)[]): void =>
    items.forEach((value, i) => {
      own[i] ??= candidates(i).find(entry => entry && free.has(entry) && fits(entry, value) && free.delete(entry));
    });
  match(holds, i => [origin?.entries[i]]);
  match(holds, i => (isInPlace || !isObject(items[i]) ? [...free] : []));
  match(
    () => isInPlace,
    i => [origin?.entries[i]],
  );
  return items.map((value, i) => ({ head: '', value: value ?? null, entry: own[i] }));
}

/** Members keep their order, a renamed one too, and a key whose letter case was changed keeps its spelling. */
function matchMembers(object: JsonObject, origin: Container | undefined): Part[] {
  const entries = origin?.entries ?? [];
  const place = (part: Part): number => (part.entry ? entries.indexOf(part.entry) : entries.length);
  const entryOf = (key: string): Entry | undefined =>
    entries.find(old => old.key === key) ?? entries.find(old => respelt.get(object)?.get(key) === old.key);
  const gone = new Set(entries);
  Object.keys(object).forEach(key => gone.delete(entryOf(key)!));
  return Object.entries(object)
    .flatMap(([key, value]): Part[] => {
      if (value === undefined) return [];

      const entry = entryOf(key);
      return [
        {
          head: entry?.head ?? `${JSON.stringify(key)}: `,
          value,
          entry: entry ?? [...gone].find(old => holds(old, value) && gone.delete(old)),
        },
      ];
    })
    .sort((a, b) => place(a) - place(b));
}

const respelt = new WeakMap<object, Map<string, string>>();

/** Has an object's keys read as these, where they differ only in letter case. The file keeps its own spelling. */
export function respell(object: JsonObject, keys: readonly string[]): void {
  for (const written of Object.keys(object)) {
    const key = keys.find(known => known.toLowerCase() === written.toLowerCase());
    if (key !== undefined && !Object.hasOwn(object, key)) {
      object[key] = object[written];
      delete object[written];
      respelt.set(object, (respelt.get(object) ?? new Map<string, string>()).set(key, written));
    }
  }
}
