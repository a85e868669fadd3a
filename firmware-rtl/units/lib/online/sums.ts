import type { DigitSystem } from '../../../../protocol/signed-digits.js';
import { range } from '../../../verilog.js';

interface Term {
  readonly text: string;
  readonly negative: boolean;
  readonly shift: number;
  /** A function of it. The shift goes inside, so that synthesis can merge that function's adders with the sum's. */
  readonly call?: (argument: string) => string;
}

/** The terms of a real value, or of each part of a complex one. All are Wide bits wide. */
export type Sum = readonly (readonly Term[])[];

/** A value from one expression for each part. An empty one is zero. */
export function sumOf(...parts: string[]): Sum {
  return parts.map((text) => (text ? [{ text, negative: false, shift: 0 }] : []));
}

export function plus(...sums: Sum[]): Sum {
  const parts = Math.max(...sums.map(({ length }) => length));
  return Array.from({ length: parts }, (_, part) => sums.flatMap((sum) => sum[part] ?? []));
}

export function minus(sum: Sum): Sum {
  return sum.map((terms) => terms.map((term) => ({ ...term, negative: !term.negative })));
}

/** Times j^turns. */
export function turnedSum(sum: Sum, turns: number): Sum {
  const [re = [], im = []] = sum;
  const once = turns & 1 ? [...minus([im]), re] : [re, im];
  return turns & 2 ? minus(once) : once;
}

function termText({ text, shift, call }: Term): string {
  if (shift === 0) return call?.(text) ?? text;
  const moved = `${text.includes(' ') ? `(${text})` : text} << ${shift}`;
  return call?.(moved) ?? `(${moved})`;
}

function textOf(terms: readonly Term[]): string {
  const ordered = [...terms].sort((a, b) => Number(a.negative) - Number(b.negative));
  const text = ordered.map((term) => `${term.negative ? '-' : '+'} ${termText(term)}`).join(' ');
  return text.replace(/^\+ /, '').replace(/^- /, '-') || "'0";
}

/** Calls a linear function on each part as a whole. */
export function called(sum: Sum, call: (argument: string, part: number) => string): Sum {
  return sum.map((terms, part) => {
    if (terms.length === 0) return [];
    const [only] = terms;
    const argument =
      terms.length === 1 && only && !only.call
        ? only
        : { text: textOf(terms), negative: false, shift: 0 };
    return [{ ...argument, call: (text: string) => call(text, part) }];
  });
}

export function shifted(sum: Sum, bits: number): Sum {
  return sum.map((terms) => terms.map((term) => ({ ...term, shift: term.shift + bits })));
}

/** A signed register for each part. */
export class Register {
  readonly names: readonly string[];

  constructor(
    name: string,
    readonly bits: number,
    isComplex: boolean,
  ) {
    this.names = (isComplex ? ['_re', '_im'] : ['']).map((part) => `${name}${part}_q`);
  }

  get declaration(): string {
    return `logic signed ${range(this.bits)} ${this.names.join(', ')};`;
  }

  get value(): Sum {
    return sumOf(...this.names.map((name) => `Wide'(${name})`));
  }

  set(sum: Sum): string[] {
    return this.names.map((name, part) => `${name} <= ${this.bits}'(${textOf(sum[part] ?? [])});`);
  }
}

/** Functions on digits, for a module that declares Wide. */
function digitFunctions({ digitBits }: DigitSystem) {
  const digit = `input logic ${range(digitBits)} digit`;
  const sign = `digit[${digitBits - 1}]`;
  const rows = Array.from({ length: digitBits - 1 }, (_, bit) => {
    const row = `(digit[${bit}] ? value${bit ? ` << ${bit}` : ''} : '0)`;
    return `(${row} ^ {Wide{${sign}}}) + Wide'(${sign})`;
  });
  return {
    times: `function automatic logic [Wide-1:0] times(input logic [Wide-1:0] value, ${digit});
    times = ${rows.join('\n          + ')};
  endfunction`,
    whole: `function automatic logic [Wide-1:0] whole(${digit});
    logic signed ${range(digitBits)} value;
    value = ${sign} ? -{1'b0, digit[${digitBits - 2}:0]} : digit;
    whole = Wide'(value);
  endfunction`,
    placed: `// A small number at a one-hot place. Its bits cannot meet, so no adder is needed.
  function automatic logic [Wide-1:0] placed(input logic [3:0] size, input logic negative, input logic [Wide-1:0] place);
    placed = '0;
    for (int i = 0; i < 4; i++) placed = placed | (size[i] ? place << i : '0);
    placed = (placed ^ {Wide{negative}}) + Wide'(negative);
  endfunction`,
    nearest: `// The digit nearest to a residual, from its whole part and one more bit.
  function automatic logic ${range(digitBits)} nearest(input logic [${digitBits + 1}:0] halves);
    logic [${digitBits}:0] folded, size;
    folded  = halves[${digitBits}:0] ^ {${digitBits + 1}{halves[${digitBits + 1}]}};
    size    = (folded >> 1) + ${digitBits + 1}'(folded[0]);
    nearest = {halves[${digitBits + 1}], size[${digitBits}:${digitBits - 1}] != '0 ? {${digitBits - 1}{1'b1}} : size[${digitBits - 2}:0]};
  endfunction`,
  };
}

/** Those of the functions that the text calls. */
export function functionsFor(system: DigitSystem, text: string): string {
  return Object.entries(digitFunctions(system))
    .flatMap(([name, source]) => (RegExp(`\\b${name}\\(`).test(text) ? source : []))
    .join('\n\n  ');
}

export const times = (sum: Sum, digit: string): Sum =>
  called(sum, (value) => `times(${value}, ${digit})`);

/** A digit's value, with this many fraction bits. */
export const whole = (digit: string, fractionBits: number): Sum =>
  shifted(sumOf(`whole(${digit})`), fractionBits);
