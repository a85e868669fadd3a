import type { DigitSystem } from '../../../../protocol/signed-digits.js';
import { range, type Bits } from '../../../verilog.js';

interface Term {
  readonly text: string;
  readonly negative: boolean;
  /** It is shifted left by the sum of these. */
  readonly shifts: readonly Bits[];
  /** The variable that holds it, shifted but not negated. */
  readonly name?: string;
  /** A function of it. The shift goes inside, so that synthesis can merge that function's adders with the sum's. */
  readonly call?: (argument: string) => string;
}

/** The terms of a real value, or of each part of a complex one. All are Wide bits wide. */
export type Sum = readonly (readonly Term[])[];

/** A value from one expression for each part. An empty one is zero. */
export function sumOf(...parts: string[]): Sum {
  return parts.map((text) => (text ? [{ text, negative: false, shifts: [] }] : []));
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

const bracketed = (text: string): string => (text.includes(' ') ? `(${text})` : text);

function termText({ text, shifts, call }: Term, standsAlone = false): string {
  const count = shifts.reduce<number>((sum, bits) => sum + (Number(bits) || 0), 0);
  const shift = [...shifts.filter((bits) => typeof bits === 'string'), ...(count ? [count] : [])];
  if (shift.length === 0) return call?.(text) ?? text;
  const moved = `${bracketed(text)} << ${bracketed(shift.join(' + '))}`;
  return call?.(moved) ?? (standsAlone ? moved : `(${moved})`);
}

function textOf(terms: readonly Term[]): string {
  const ordered = [...terms].sort((a, b) => Number(a.negative) - Number(b.negative));
  const text = ordered
    .map((term) => `${term.negative ? '-' : '+'} ${term.name ?? termText(term)}`)
    .join(' ');
  return text.replace(/^\+ /, '').replace(/^- /, '-') || "'0";
}

/** Calls a linear function on each part as a whole. */
export function called(sum: Sum, call: (argument: string, part: number) => string): Sum {
  return sum.map((terms, part) => {
    const [only] = terms;
    const isPlain = terms.length === 1 && only && !only.call;
    const argument = isPlain ? only : { text: textOf(terms), negative: false, shifts: [] };
    return [{ ...argument, call: (text: string) => call(text, part) }];
  });
}

export function shifted(sum: Sum, bits: Bits): Sum {
  return sum.map((terms) => terms.map((term) => ({ ...term, shifts: [...term.shifts, bits] })));
}

/** Gives a value of one term in each part a variable. Whoever adds it up assigns `variablesOf` first. */
export function named(name: string, sum: Sum): Sum {
  const suffixes = sum.length > 1 ? ['_re', '_im'] : [''];
  return sum.map((terms, part) =>
    terms.map((term) => ({ ...term, name: `${name}${suffixes[part]}` })),
  );
}

/** The name and the expression of each named term, with a real part before its imaginary one. */
export function variablesOf(sum: Sum): [string, string][] {
  const key = (name: string): string => name.replace(/_re$/, '');
  return sum
    .flat()
    .flatMap((term): [string, string][] => (term.name ? [[term.name, termText(term, true)]] : []))
    .sort(([a], [b]) => (key(a) < key(b) ? -1 : 1));
}

/** A signed register for each part. */
export class Register {
  readonly names: readonly string[];

  constructor(
    readonly name: string,
    readonly bits: string,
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
    return this.names.map((name, part) => {
      const text = textOf(sum[part] ?? []);
      return `${name} <= ${this.bits === 'Wide' ? text : `${this.bits}'(${text})`};`;
    });
  }
}

/** Functions on digits in sign and magnitude, for a module that declares Wide. */
function digitFunctions({ digitBits }: DigitSystem) {
  const digit = `input logic ${range(digitBits)} digit`;
  const sign = `digit[${digitBits - 1}]`;
  const rows = Array.from({ length: digitBits - 1 }, (_, bit) => {
    const row = `(digit[${bit}] ? value${bit ? ` << ${bit}` : ''} : '0)`;
    return `(${row} ^ {Wide{${sign}}}) + Wide'(${sign})`;
  });
  const negative = `halves[${digitBits + 1}]`;
  return {
    times: `// value * digit: a row for each bit of the digit's magnitude, negated if its sign is set.
  function automatic logic [Wide-1:0] times(input logic [Wide-1:0] value, ${digit});
    times = ${rows.join('\n          + ')};
  endfunction`,
    whole: `// A digit as a whole number, in two's complement.
  function automatic logic [Wide-1:0] whole(${digit});
    logic signed ${range(digitBits)} value;
    value = ${sign} ? -{1'b0, digit[${digitBits - 2}:0]} : digit;
    whole = Wide'(value);
  endfunction`,
    weighted: `// A number times a one-hot weight. The shifted copies cannot overlap, so OR adds them. Four bits
  // hold the largest magnitude, 9, which is the square of a radix-2j digit.
  function automatic logic [Wide-1:0] weighted(
    input logic [3:0] magnitude, input logic negative, input logic [Wide-1:0] weight
  );
    weighted = '0;
    for (int i = 0; i < 4; i++) weighted = weighted | (magnitude[i] ? weight << i : '0);
    weighted = (weighted ^ {Wide{negative}}) + Wide'(negative);
  endfunction`,
    select_digit: `// The selection function: rounds a residual to the nearest digit, or saturates at the largest. It
  // reads the residual in halves: its ${digitBits + 1} integer bits, sign included, and one fraction bit.
  function automatic logic ${range(digitBits)} select_digit(input logic [${digitBits + 1}:0] halves);
    logic [${digitBits}:0] absolute, rounded;
    logic       saturates;
    absolute     = halves[${digitBits}:0] ^ {${digitBits + 1}{${negative}}};
    rounded      = (absolute >> 1) + ${digitBits + 1}'(absolute[0]);
    saturates    = rounded[${digitBits}:${digitBits - 1}] != '0;
    select_digit = {${negative}, saturates ? {${digitBits - 1}{1'b1}} : rounded[${digitBits - 2}:0]};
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
export const whole = (digit: string, fractionBits: Bits): Sum =>
  shifted(sumOf(`whole(${digit})`), fractionBits);
