// Why an emulator stopped, in terms of the unit that it ran.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LonghandError } from '../../protocol/errors.js';
import { withOrigins, type Design } from '../generate.js';
import { WARNINGS_FILE } from './translate.js';

const MAX_PLACES = 5;
/** The path down to a user's core, of which its user knows nothing. */
const CORE_SCOPE = /\S*\.u_unit\d+\.u_core\b/;

/** The paths of the user's own files. */
export function originsOf({ files }: Pick<Design, 'files'>): string[] {
  return files.flatMap(({ origin }) => origin ?? []);
}

/** The fault that a line on the emulator's standard error reports, if it reports one. */
export function faultOfLine(
  line: string,
  design: Design,
  executable: string,
): LonghandError | undefined {
  const violation = (message: string): LonghandError =>
    new LonghandError('CONTRACT_VIOLATION', message);

  const [, slot, rule] = /^@violation \S*u_slot(\d+)\S* (.*)/.exec(line) ?? [];
  if (rule) return violation(`unit ${design.preset.slots[Number(slot)]?.unit.name} ${rule}`);

  const [, assertion] = /%(?:Error|Fatal)\S*: (.*Assertion failed.*)/.exec(line) ?? [];
  if (assertion) return violation(withOrigins(assertion.replace(CORE_SCOPE, 'the core'), design));

  if (/^%Error\S*: .*did(?: not|n't) converge/.test(line)) {
    const places = orElseFiles(combinationalLoops(design, executable), design);
    return violation(`the logic never settles, so it likely has a combinational loop${places}`);
  }
  if (line === '@spin') {
    const places = orElseFiles(proceduralLoops(design), design);
    return violation(`a clock cycle never ends, so a loop likely has no way out${places}`);
  }

  const [, count, name] = /^@data-file (\d+) (.*)/.exec(line) ?? [];
  if (name === undefined) return undefined;
  const readers = placesOf(design, /\$readmem[hb]/).join(', ') || 'the design';
  const problem =
    count === '0'
      ? 'is neither in dataFiles, nor in the working folder, nor beside a source'
      : 'is beside several sources; give it a path that tells them apart';
  return new LonghandError('INVALID_CONFIG', `${readers} reads "${name}", which ${problem}`);
}

function orElseFiles(places: readonly string[], design: Design): string {
  const shown = (places.length > 0 ? places : originsOf(design)).slice(0, MAX_PLACES);
  return shown.length > 0 ? `: see ${shown.join(', ')}` : '';
}

/** `file:line` of each line of the user's code that matches. */
function placesOf({ files }: Design, pattern: RegExp): string[] {
  return files.flatMap(({ origin, text }) =>
    (origin === undefined ? [] : text.split('\n')).flatMap((line, index) =>
      pattern.test(line.replace(/\/\/.*/, '')) ? `${origin}:${index + 1}` : [],
    ),
  );
}

function proceduralLoops(design: Design): string[] {
  const unbounded = placesOf(design, /\b(while|forever)\b/);
  return [...new Set([...unbounded, ...placesOf(design, /\b(for|repeat)\s*\(/)])];
}

/** The user's signals that Verilator found on a loop, when it built the emulator. */
function combinationalLoops({ files }: Design, executable: string): string[] {
  const file = join(dirname(executable), WARNINGS_FILE);
  // The cache may have dropped the build of an emulator that has run for hours.
  const warnings = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const loops = warnings.matchAll(/^%Warning-UNOPTFLAT: ([^:]+):(\d+).*?(\w+)'$/gm);
  return [...loops].flatMap(([, name, line, signal]) => {
    const origin = files.find((file) => file.name === name)?.origin;
    return origin === undefined ? [] : `${signal} at ${origin}:${line}`;
  });
}
