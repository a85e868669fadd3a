import type { DigitSystem } from '../../../../protocol/signed-digits.js';
import { field, recordUnit, wordBits, type RecordUnit, type Sizes } from '../../lib/frame/rtl.js';
import { Circuit } from '../../lib/online/circuit.js';
import type { CoreKind } from '../../lib/online/core.js';
import { coreOf } from '../../lib/online/cores.js';

/** The digits that hold a fixed-point operand. In radix 2j, one part ends a place before the other. */
export function digitsFor({ radixBits, isComplex }: DigitSystem, precision: number): number {
  return Math.ceil(precision / radixBits) + Number(isComplex);
}

/** The words of a setting, by index. */
export function settingWords(count: number, precision: number): string[] {
  return Array.from({ length: count }, (_, index) =>
    field('setting', wordBits(precision), index, count),
  );
}

/** One fixed-point operator as a unit. Its parallel operand, if it has one, is the setting. */
export function fixedUnit(sizes: Sizes, system: DigitSystem, kind: CoreKind): RecordUnit {
  const { name, precision } = sizes;
  const digits = digitsFor(system, precision);
  const words = kind === 'constant' || kind === 'multiply_add' ? 1 + Number(system.isComplex) : 0;
  const core = coreOf({
    module: `${name}_core`,
    system,
    kind,
    digits,
    last: kind === 'add' ? digits : digits - Number(system.isComplex),
    parallelBits: words > 0 ? precision : undefined,
  });
  const circuit = new Circuit(system);
  const operands = circuit.lanes(core.operands, digits);
  const result = circuit.operate('result', core, operands, settingWords(words, precision));
  return recordUnit(sizes, {
    purpose: `${core.config.module} behind the stream contract, for operands of ${digits} digits.`,
    first: core.first,
    ...circuit.design(result, {
      beatBits: core.operands * system.digitBits,
      recordBeats: digits,
      settingBits: words * wordBits(precision),
    }),
  });
}
