import type { Json, JsonObject } from '../../api/types';

// A number with more digits than JavaScript keeps is held as an "exact number": the object that `JSON.rawJSON` makes of its text.

const LONG_NUMBER = /^-?(\.?\d){16}/;

/** `JSON`, with the members that not every browser has. */
const RAW = JSON as { rawJSON?: (source: string) => unknown; isRawJSON?: (value: unknown) => boolean };

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !isExactNumber(value);
}

export function isSameJson(a: Json | undefined, b: Json | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Makes a deep copy, in which every number is an ordinary JavaScript number. */
export function plainCopy<T>(value: T): T {
  return value === undefined ? value : (JSON.parse(JSON.stringify(value)) as T);
}

/** Turns each exact number that a library has copied into a plain object back into an exact number. */
export function restoreNumbers(value: Json | undefined): Json | undefined {
  if (Array.isArray(value)) {
    return value.map(item => restoreNumbers(item) ?? null);
  }

  if (!isObject(value)) {
    return value;
  }

  if (Object.keys(value).length === 1 && typeof value.rawJSON === 'string' && LONG_NUMBER.test(value.rawJSON)) {
    return readLoosely(value.rawJSON);
  }

  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, restoreNumbers(member)]));
}

/** Reads what someone typed: as JSON if it is that, and otherwise as text. A number that JavaScript would round keeps its digits. */
export function readLoosely(text: string): Json {
  try {
    return JSON.parse(text, keepDigits) as Json;
  } catch {
    return text;
  }
}

function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  const source = context?.source ?? '';
  if (typeof value !== 'number' || !LONG_NUMBER.test(source)) {
    return value;
  }

  return RAW.rawJSON?.(source) ?? value;
}

function isExactNumber(value: object): boolean {
  return RAW.isRawJSON?.(value) ?? false;
}
