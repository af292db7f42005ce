import type { Json, JsonObject } from '../../api/types';
import { writtenKeyOf } from './spelling';
import { type Container, type Entry, originOf, type Syntax, valueOf } from './syntax';
import { isObject, isSameJson } from './values';

/** An item or a member that is to be written, with the entry of the old text whose formatting it keeps. */
export interface Part {
  /** The key as it is to be written, up to the value. */
  head: string;
  value: Json;
  entry?: Entry;
}

/** Finds the old entry of each item of an array: by identity, or else by value. An item that a form has changed keeps that of its index. */
export function matchItems(items: Json[], origin: Container | undefined): Part[] {
  const entries = origin?.entries ?? [];
  const entriesBySyntax = new Map<Syntax | undefined, Entry>(entries.map(entry => [entry.syntax, entry]));
  const matches = items.map(item => entriesBySyntax.get(originOf(item)));
  const unused = new Set(entries);
  for (const entry of matches) {
    if (entry) {
      unused.delete(entry);
    }
  }

  /** Gives each item that has no entry yet the one that `choose` returns, if that is unused. */
  const matchRemaining = (choose: (item: Json, index: number) => Entry | undefined): void => {
    for (const [i, item] of items.entries()) {
      const entry = matches[i] ? undefined : choose(item, i);
      if (entry && unused.has(entry)) {
        matches[i] = entry;
        unused.delete(entry);
      }
    }
  };

  // If no item has kept its identity, they may all be a form's copies. Otherwise an object without an entry is a new one.
  const mayBeCopies = matches.every(entry => !entry);
  matchRemaining((item, i) => entries.slice(i, i + 1).find(entry => holds(entry, item)));
  matchRemaining(item => (mayBeCopies || !isObject(item) ? [...unused].find(entry => holds(entry, item)) : undefined));
  if (mayBeCopies) {
    matchRemaining((_, i) => entries[i]);
  }

  return items.map((item, i) => ({ head: '', value: item ?? null, entry: matches[i] }));
}

/** Finds the old entry of each member of an object, and puts the members in the old order. A renamed member is found by its value. */
export function matchMembers(object: JsonObject, origin: Container | undefined): Part[] {
  const entries = origin?.entries ?? [];
  const entryOf = (key: string): Entry | undefined =>
    entries.find(entry => entry.key === key) ?? entries.find(entry => entry.key === writtenKeyOf(object, key));
  const kept = new Set(Object.keys(object).map(entryOf));
  const unused = new Set(entries.filter(entry => !kept.has(entry)));

  const parts: Part[] = [];
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) {
      continue;
    }

    const entry = entryOf(key);
    if (entry) {
      parts.push({ head: entry.head, value, entry });
      continue;
    }

    const renamed = [...unused].find(old => holds(old, value));
    if (renamed) {
      unused.delete(renamed);
    }

    parts.push({ head: `${JSON.stringify(key)}: `, value, entry: renamed });
  }

  const oldIndexOf = (part: Part): number => (part.entry ? entries.indexOf(part.entry) : entries.length);
  return parts.sort((a, b) => oldIndexOf(a) - oldIndexOf(b));
}

function holds(entry: Entry, value: Json): boolean {
  return isSameJson(valueOf(entry.syntax), value);
}
