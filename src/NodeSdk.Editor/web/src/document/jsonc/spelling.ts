import type { JsonObject } from '../../api/types';

/** For each object with respelled keys, how the file spells each of them. */
const writtenKeys = new WeakMap<object, Map<string, string>>();

/** Renames an object's keys to the given ones, where they differ only in letter case. The file keeps its own spelling. */
export function respell(object: JsonObject, keys: readonly string[]): void {
  for (const written of Object.keys(object)) {
    const key = keys.find(known => known.toLowerCase() === written.toLowerCase());
    if (key === undefined || Object.hasOwn(object, key)) {
      continue;
    }

    object[key] = object[written];
    delete object[written];

    const spellings = writtenKeys.get(object) ?? new Map<string, string>();
    spellings.set(key, written);
    writtenKeys.set(object, spellings);
  }
}

/** Returns how the file spells a key, if `respell` has changed it. */
export function writtenKeyOf(object: JsonObject, key: string): string | undefined {
  return writtenKeys.get(object)?.get(key);
}
