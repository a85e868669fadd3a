import type { RtlFile } from '../../firmware-rtl/verilog.js';
import type { Random } from '../../protocol/random.js';

export interface Mutant {
  readonly kind: keyof typeof RULES;
  readonly file: string;
  readonly line: number;
  readonly before: string;
  readonly after: string;
}

type Rule = readonly [pattern: RegExp, replacement: string | ((found: string) => string)];

/** A name, perhaps cast, sliced or called; brackets may nest once. */
const TERM = String.raw`(?:\([^()]*\)'|[\w$]+'?)\w*(?:\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])?`;

const RULES = {
  operator: [
    [/ \+ /g, ' - '],
    [/ - /g, ' + '],
    [/ && /g, ' || '],
    [/ \|\| /g, ' && '],
    [/ == /g, ' != '],
    [/ != /g, ' == '],
    [/ < /g, ' <= '],
    [/ > /g, ' >= '],
    [/ \^ /g, ' | '],
    [/ >>> /g, ' >> '],
    [/!(?=\w)/g, ''],
  ],
  constant: [
    [/\b1'b0\b/g, "1'b1"],
    [/\b1'b1\b/g, "1'b0"],
    [/(?<![\w)])'0\b/g, "'1"],
    [/(?<='\()\d+(?=\))|(?<='d)\d+/g, (number) => String(Number(number) + 1)],
  ],
  'dropped term': [[new RegExp(` [+-] ${TERM}(?= *[;)+-]|$)`, 'g'), '']],
  width: [[/(?<=^ *logic (?:signed )?\[[^:\]]+):(?=\d\])/g, '-1:']],
} satisfies Record<string, readonly Rule[]>;

/** Lines that only declare or connect, where a change in arithmetic merely resizes something. */
const DECLARATION =
  /^ *(input|output|logic|localparam|parameter|function|typedef|for|module|lh_)\b/;

function mutantsOf({ name, text }: RtlFile, kind: Mutant['kind']): Mutant[] {
  const rules: readonly Rule[] = RULES[kind];
  return text.split('\n').flatMap((before, index) => {
    const code = before.replace(/\/\/.*/, '');
    if (kind !== 'width' && DECLARATION.test(code)) return [];
    return rules.flatMap(([pattern, replacement]) =>
      [...code.matchAll(pattern)]
        // Arithmetic inside a cast's width merely resizes something, too.
        .filter((match) => !/^[^(]*\)'/.test(code.slice(match.index + 1)) || kind === 'width')
        .map(({ 0: found, index: at }) => {
          const middle = typeof replacement === 'string' ? replacement : replacement(found);
          return {
            kind,
            file: name,
            line: index + 1,
            before,
            after: code.slice(0, at) + middle + code.slice(at + found.length),
          };
        }),
    );
  });
}

/** Every mutant of the files, shuffled, with the kinds taking turns for as long as each lasts. */
export function shuffledMutants(files: readonly RtlFile[], random: Random): Mutant[] {
  const pools = (Object.keys(RULES) as Mutant['kind'][]).map((kind) =>
    files.flatMap((file) => mutantsOf(file, kind)),
  );
  const mutants: Mutant[] = [];
  while (pools.some((pool) => pool.length > 0)) {
    for (const pool of pools.filter(({ length }) => length > 0))
      mutants.push(...pool.splice(random.below(pool.length), 1));
  }
  return mutants;
}

export function applyMutant(file: RtlFile, { file: name, line, after }: Mutant): RtlFile {
  return file.name === name
    ? {
        ...file,
        text: file.text
          .split('\n')
          .with(line - 1, after)
          .join('\n'),
      }
    : file;
}
