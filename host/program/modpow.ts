import { invalidArgument } from '../../protocol/errors.js';
import { Float } from '../numbers/float.js';
import { ROUTINE_COUNTER, type IrBuilder } from './ir-builder.js';
import { inferred, type VirtualRegister } from './steps.js';

/** The table of odd powers stays below this many bits, which leaves most registers free. */
const MAX_TABLE_BITS = 65_536;

/** The window that needs the fewest products, among those whose table fits. */
export function windowBits(exponentBits: number, modulusBits: number): number {
  const products = (width: number): number => 2 ** (width - 1) + exponentBits / (width + 1);
  let width = 1;
  while (
    width < 6 &&
    products(width + 1) < products(width) &&
    2 ** width * modulusBits <= MAX_TABLE_BITS
  )
    width++;
  return width;
}

/** For each window of an exponent's bits: the squarings before a product, and which odd power that is by. */
export function windowsOf(digits: string, width: number): { squarings: number; power?: number }[] {
  const pattern = width > 1 ? `0*1(?:[01]{0,${width - 2}}1)?|0+` : '0*1|0+';
  return [...digits.matchAll(new RegExp(pattern, 'g'))].map(([bits]) => ({
    squarings: bits.length,
    power: bits.includes('1') ? parseInt(bits, 2) >> 1 : undefined,
  }));
}

/**
 * Writes base^exponent mod modulus, by sliding windows. With `resume`, it is as if these were the
 * last `bits` bits of an exponent whose earlier bits gave `value`.
 */
export function emitModpow(
  ir: IrBuilder,
  base: VirtualRegister,
  exponent: bigint,
  modulus: VirtualRegister,
  resume?: { value: VirtualRegister; bits: number },
): VirtualRegister {
  if (typeof exponent !== 'bigint' || exponent < 0n)
    throw invalidArgument('the exponent must be a bigint that is not negative');
  const residue = (factors = 1): VirtualRegister =>
    ir.newVreg(
      inferred('int', (bitsOf) => factors * bitsOf(modulus)),
      true,
    );
  const [result, scratch, product] = [residue(), residue(), residue(2)];
  // Routines use only pinned registers.
  const m = modulus.pinned ? modulus : residue();
  if (m !== modulus) ir.emit({ op: 'copy', target: m, a: modulus });
  const reduce = (target: VirtualRegister, a: VirtualRegister): void => {
    ir.emit({ op: 'remainder', target, a, b: m, scratch });
  };
  const multiply = (target: VirtualRegister, a: VirtualRegister, b: VirtualRegister): void => {
    ir.emit({ op: 'multiply', target: product, a, b });
    reduce(target, product);
  };

  const digits = exponent.toString(2).padStart(resume?.bits ?? 0, '0');
  const width = windowBits(digits.length, modulus.bits);
  const windows = windowsOf(digits, width);

  // Remainders take the base's sign, which is put right once, here.
  const first = residue();
  const settled = Symbol();
  reduce(first, base);
  ir.emit({
    op: 'branch',
    a: first,
    b: ir.constant(Float.from(0n), 'int'),
    orders: [0, 1],
    to: settled,
  });
  ir.emit({ op: 'add', target: scratch, a: first, b: m });
  ir.emit({ op: 'copy', target: first, a: scratch });
  ir.emit({ op: 'label', label: settled });

  const table = [{ value: first, routine: Symbol() }];
  const highest = windows.reduce((max, { power = 0 }) => Math.max(max, power), 0);
  if (highest > 0) multiply(result, first, first);
  for (let last = first; table.length <= highest;) {
    const value = residue();
    multiply(value, last, result);
    table.push({ value: (last = value), routine: Symbol() });
  }

  const [square, end] = [Symbol(), Symbol()];
  reduce(result, resume?.value ?? ir.constant(Float.from(1n), 'int'));
  const call = (to: symbol, times: number): void => {
    ir.emit({ op: 'call', to, counter: ROUTINE_COUNTER, times });
  };
  for (const [index, { squarings, power }] of windows.entries()) {
    // Squaring the initial one would change nothing.
    for (let left = index > 0 || resume ? squarings : 0; left > 0; left -= 0xffff)
      call(square, Math.min(left, 0xffff));
    const entry = power === undefined ? undefined : table[power];
    if (entry) call(entry.routine, 0);
  }
  ir.emit({ op: 'jump', to: end });

  ir.emit({ op: 'label', label: square });
  // For the estimate of its cost, this one loop stands for every call.
  ir.loopOn(ROUTINE_COUNTER, digits.length + windows.length, () => {
    multiply(result, result, result);
  });
  ir.emit({ op: 'return' });
  for (const { value, routine } of table) {
    ir.emit({ op: 'label', label: routine });
    multiply(result, result, value);
    ir.emit({ op: 'return' });
  }
  ir.emit({ op: 'label', label: end });
  return result;
}
