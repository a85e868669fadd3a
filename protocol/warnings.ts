import { distance } from 'fastest-levenshtein';

export const WARNING_NAME = 'LonghandWarning';

/** A program that makes endless distinct mistakes must not fill the memory with them. */
const MAX_REMEMBERED = 1000;
const given = new Set<string>();

/** Emits a process warning, the first time for each `subject`. */
export function warnOnce(message: string, subject = message): void {
  if (given.has(subject)) return;
  if (given.size >= MAX_REMEMBERED) given.clear();
  given.add(subject);
  process.emitWarning(message, WARNING_NAME);
}

/** The known name that `name` most likely misspells, if any is near. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const lower = name.toLowerCase();
  const [nearest] = known
    .map((each) => ({ each, edits: distance(lower, each.toLowerCase()) }))
    .filter(({ each, edits }) => edits <= Math.max(name.length, each.length) / 2)
    .sort((a, b) => a.edits - b.edits);
  return nearest?.each;
}

/** Warns once of each key of `object` that nothing reads. `where` is like "the options of open". */
export function warnOfUnknownKeys(where: string, object: object, known: readonly string[]): void {
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined || known.includes(key)) continue;
    const unset = known.filter((each) => !(each in object));
    const nearest = nearestName(key, unset);
    const advice = nearest ? `did you mean "${nearest}"?` : `known keys: ${known.join(', ')}`;
    const subject = `${JSON.stringify(key)} in ${where}`;
    warnOnce(`${subject} is not known, and is ignored; ${advice}`, subject);
  }
}
