import { LonghandError } from '../../../protocol/errors.js';
import { integerOf } from '../../toolchain/verilator-tree.js';
import { hexLiteral } from '../../verilog.js';
import type { BuildValue } from './build-inputs.js';

export interface FoundParameter {
  readonly name: string;
  /** As Verilator prints it, such as `32'sh8`, `1.5` or `"text"`. An array has none. */
  readonly value?: string;
  readonly signed: boolean;
}

/** The strings that are written into Verilog as code. None of them can hold more than one value. */
const CODE_FORMS = [
  /^[A-Za-z_]\w*::[A-Za-z_]\w*$/,
  /^-?\d*'s?(b[01xz_]+|o[0-7xz_]+|d[\d_]+|h[\da-fxz_]+)$|^'[01]$/i,
  /^(logic|bit)( signed| unsigned)?( ?\[\d+:\d+\])+$/,
];
const isCode = (text: string): boolean => CODE_FORMS.some((form) => form.test(text));

/** Empty, or the `#(…) ` that follows a module's name in an instance. */
export function overridesOf(parameters: Readonly<Record<string, BuildValue>>): string {
  const list = Object.entries(parameters).map(([name, value]) => `.${name}(${literalOf(value)})`);
  return list.length > 0 ? `#(${list.join(', ')}) ` : '';
}

function literalOf(value: BuildValue): string {
  if (typeof value === 'string') return isCode(value) ? value : stringLiteral(value);
  if (typeof value === 'number' && !Number.isInteger(value)) return String(value);
  const integer = BigInt(value);
  const magnitude = integer < 0n ? -integer : integer;
  if (magnitude < 2n ** 31n) return String(integer);
  // A number with no size may be cut to 32 bits.
  const bits = magnitude.toString(2).length;
  return integer < 0n ? `$signed(${hexLiteral(bits + 1, integer)})` : hexLiteral(bits, integer);
}

function stringLiteral(text: string): string {
  const characters = [...Buffer.from(text)].map((byte) => {
    const character = String.fromCharCode(byte);
    return /[^ -~]|["\\`]/.test(character) ? `\\${byte.toString(8).padStart(3, '0')}` : character;
  });
  return `"${characters.join('')}"`;
}

/** Verilog cuts or rounds a value to its parameter's type without a word. */
export function checkValuesHeld(
  module: string,
  given: Readonly<Record<string, BuildValue>>,
  found: readonly FoundParameter[],
): void {
  for (const { name, value: constant = '' } of found) {
    const value = Object.hasOwn(given, name) ? given[name] : undefined;
    const held = integerOf(constant, false);
    if (value === undefined || held === undefined) continue;
    const problem = problemOf(value, held, parseInt(constant));
    if (problem === undefined) continue;
    throw new LonghandError('INVALID_CONFIG', `the parameter ${name} of ${module} ${problem}`);
  }
}

function problemOf(value: BuildValue, held: bigint, bits: number): string | undefined {
  const tooNarrow = `has ${bits} bit${bits > 1 ? 's' : ''}, which cannot hold`;
  if (typeof value === 'string') {
    if (/^-?\d+$/.test(value)) return `is given the string "${value}"; give it a number`;
    if (isCode(value) || 8 * Buffer.byteLength(value) <= bits) return undefined;
    return `${tooNarrow} the string ${JSON.stringify(value)}; an enum's constant is written 'package::NAME'`;
  }
  if (typeof value === 'number' && !Number.isInteger(value))
    return `is an integer, which cannot hold ${value}`;
  const fits = [held, BigInt.asIntN(bits, held)].includes(BigInt(value));
  return fits ? undefined : `${tooNarrow} ${String(value)}`;
}
