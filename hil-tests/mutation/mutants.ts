import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import { isUsersFile, type RtlFile } from '../../firmware-rtl/verilog.js';
import type { Random } from '../../protocol/random.js';
import { mutableCode, namesUnder } from './mutable-code.js';
import { GENERATED_RULES, KINDS, USERS_RULES, type Kind, type Rule } from './rules.js';

export interface Mutant {
  readonly kind: Kind;
  /** The path of a user's file, or the name of one of Longhand's. */
  readonly file: string;
  readonly line: number;
  readonly before: string;
  readonly after: string;
}

interface Edit {
  readonly at: number;
  readonly end: number;
  readonly text: string;
}

/** Lines that only declare or connect, where a change in arithmetic merely resizes something. */
const DECLARATION =
  /^ *(input|output|logic|localparam|parameter|function|typedef|for|module|lh_)\b/;

const pathOf = ({ origin, name }: RtlFile): string => origin ?? name;

function editsOf(code: string, rules: readonly Rule[]): Edit[] {
  return rules.flatMap(([pattern, replacement]) =>
    [...code.matchAll(pattern)].map(({ 0: found, index: at }) => ({
      at,
      end: at + found.length,
      text: typeof replacement === 'string' ? replacement : replacement(found),
    })),
  );
}

function generatedMutants({ name, text }: RtlFile, kind: Kind): Mutant[] {
  return text.split('\n').flatMap((before, index) => {
    const code = before.replace(/\/\/.*/, '');
    if (kind !== 'width' && DECLARATION.test(code)) return [];
    return (
      editsOf(code, GENERATED_RULES[kind])
        // Arithmetic inside a cast's width merely resizes something, too.
        .filter(({ at }) => kind === 'width' || !/^[^(]*\)'/.test(code.slice(at + 1)))
        .map(({ at, end, text: middle }) => {
          const after = code.slice(0, at) + middle + code.slice(end);
          return { kind, file: name, line: index + 1, before, after };
        })
    );
  });
}

function usersMutants(file: RtlFile, kind: Kind, used: ReadonlySet<string>): Mutant[] {
  const code = mutableCode(file.text, (module) => used.has(module), kind === 'width');
  const edits = editsOf(code, USERS_RULES[kind]).sort((a, b) => b.at - a.at);
  const mutants: Mutant[] = [];
  let start = 0;
  for (const [index, whole] of file.text.split('\n').entries()) {
    const before = whole.replace(/\r$/, '');
    while (Number(edits.at(-1)?.at) <= start + whole.length) {
      const { at, end, text } = edits.pop() as Edit;
      // A dropped term must take no comment, string or line break with it.
      if (/[\n"]|\/[/*]/.test(file.text.slice(at, end))) continue;
      const after = before.slice(0, at - start) + text + before.slice(end - start);
      mutants.push({ kind, file: pathOf(file), line: index + 1, before, after });
    }
    start += whole.length + 1;
  }
  return mutants;
}

/** Every mutant of the units, shuffled, with the kinds taking turns for as long as each lasts. */
export function shuffledMutants(units: readonly UnitHardware[], random: Random): Mutant[] {
  // A user's RTL comes with a wrapper or a bench of ours, which is not theirs to answer for.
  const all = units.flatMap(({ files }) =>
    files.some(isUsersFile) ? files.filter((file) => isUsersFile(file) && !file.isData) : files,
  );
  const files = [...new Map(all.map((file) => [pathOf(file), file])).values()];
  const used = new Set(units.flatMap((unit) => [...namesUnder(unit.module, unit.files)]));
  const pools = KINDS.map((kind) =>
    files.flatMap((file) =>
      isUsersFile(file) ? usersMutants(file, kind, used) : generatedMutants(file, kind),
    ),
  );
  const mutants: Mutant[] = [];
  while (pools.some((pool) => pool.length > 0)) {
    for (const pool of pools.filter(({ length }) => length > 0))
      mutants.push(...pool.splice(random.below(pool.length), 1));
  }
  return mutants;
}

/** Gives the unit itself if it does not have the mutant's line. */
export function withMutant(unit: UnitHardware, mutant: Mutant): UnitHardware {
  const { line, before, after } = mutant;
  const files = unit.files.map((file) => {
    const lines = pathOf(file) === mutant.file ? file.text.split('\n') : [];
    const holdsLine = lines[line - 1]?.replace(/\r$/, '') === before;
    return holdsLine ? { ...file, text: lines.with(line - 1, after).join('\n') } : file;
  });
  return files.every((file, index) => file === unit.files[index]) ? unit : { ...unit, files };
}
