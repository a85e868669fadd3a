import type { DigitSystem } from '../../../../protocol/signed-digits.js';

interface Signature {
  /** The result, as the RTL's headers state it. */
  readonly formula: string;
  /** Operands that come a digit at a time. */
  readonly serial: number;
  /** The position of the first result digit, in a real radix and in radix 2j. It is 1 for a fraction. */
  readonly firstPosition: readonly [number, number];
}

const SIGNATURES = {
  add: { formula: 'x + y', serial: 2, firstPosition: [0, -1] },
  multiply: { formula: 'x * y', serial: 2, firstPosition: [1, -2] },
  square: { formula: 'x * x', serial: 1, firstPosition: [1, -2] },
  conjugate: { formula: 'x * conj(x)', serial: 1, firstPosition: [1, -2] },
  constant: { formula: 'c * x', serial: 1, firstPosition: [1, -2] },
  multiply_add: { formula: 'c * x + y', serial: 2, firstPosition: [0, -2] },
  divide: { formula: 'x / y', serial: 2, firstPosition: [-1, -2] },
  root: { formula: 'sqrt(x)', serial: 1, firstPosition: [1, 0] },
} satisfies Record<string, Signature>;

export type CoreKind = keyof typeof SIGNATURES;

export const formulaOf = (kind: CoreKind): string => SIGNATURES[kind].formula;

/** What an on-line operator's RTL and its codec must agree on. */
export function signatureOf(
  kind: CoreKind,
  { isComplex }: DigitSystem,
): { serial: number; firstPosition: number } {
  const { serial, firstPosition } = SIGNATURES[kind];
  return { serial, firstPosition: firstPosition[isComplex ? 1 : 0] };
}

/** The names of the basic operators, in radix 2 and in radix 2j. `infix` is as in `float_`. */
export const basicKinds = (infix = ''): string[] => [
  ...['add', 'multiply', 'divide', 'root'].flatMap((kind) => [
    `online_${infix}${kind}`,
    `rcns_${infix}${kind}`,
  ]),
  ...['square', 'conjugate', 'constant'].map((kind) => `rcns_${infix}${kind}`),
];
