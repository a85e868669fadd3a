import { referenceModpow } from '../../firmware-rtl/reference/integers.js';
import { engineOf, operand, type Engine } from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { emitModpow, windowBits } from '../program/modpow.js';
import { Program } from '../program/program.js';
import { sequencersOf } from '../program/sequencers.js';
import { int, IntValue } from '../program/values.js';
import { UNBOUNDED_ENGINE } from './integers.js';
import type { Op } from './op.js';

/** Windows of an exponent in one program. A longer exponent takes several, one after another. */
const WINDOWS_PER_PROGRAM = 800;

export function modpowProgram(
  baseBits: number,
  exponent: bigint,
  modulusBits: number,
  resumeBits?: number,
) {
  const types = {
    base: int(Math.max(1, baseBits)),
    modulus: int(modulusBits),
    earlier: int(modulusBits),
  };
  return new Program(types, ({ base, modulus, earlier }, _, ir) => {
    const resume = resumeBits === undefined ? undefined : { value: earlier.vreg, bits: resumeBits };
    return {
      power: new IntValue(ir, emitModpow(ir, base.vreg, exponent, modulus.vreg, resume)),
    };
  });
}

export function modpowOp(base: bigint, exponent: bigint, modulus: bigint): Op<bigint> {
  const check = (engine: Engine): [number, number, number] => {
    const lengths = [
      operand('base', base, engine).bits,
      operand('exponent', exponent, engine).bits,
      operand('modulus', modulus, engine).bits,
    ] as [number, number, number];
    if (modulus === 0n) throw new LonghandError('DIVISION_BY_ZERO', 'the modulus is zero');
    if (modulus < 0n || exponent < 0n)
      throw invalidArgument(`the ${modulus < 0n ? 'modulus' : 'exponent'} must not be negative`);
    return lengths;
  };
  return {
    name: 'modpow',
    onDevice: async (connection, options) => {
      const [baseBits, exponentBits, modulusBits] = check(engineOf(connection.unit('vlp').info));
      const partBits = WINDOWS_PER_PROGRAM * windowBits(exponentBits, modulusBits);
      const total = { value: 0n, cycles: 0 };
      for (
        let low = partBits * Math.max(0, Math.ceil(exponentBits / partBits) - 1), first = true;
        low >= 0;
        low -= partBits, first = false
      ) {
        const code = modpowProgram(
          baseBits,
          BigInt.asUintN(partBits, exponent >> BigInt(low)),
          modulusBits,
          first ? undefined : partBits,
        );
        const inputs = { base, modulus, earlier: total.value };
        const { value, cycles } = await sequencersOf(connection).run(code, inputs, options);
        total.value = value.power;
        total.cycles += cycles;
      }
      return total;
    },
    onHost: () => referenceModpow(base, exponent, modulus),
    cost: () => {
      const [baseBits, exponentBits, bits] = check(UNBOUNDED_ENGINE);
      const times = exponentBits * (1 + 1 / (windowBits(exponentBits, bits) + 1));
      return {
        work: [
          { op: 'multiply', a: bits, b: bits, times },
          { op: 'remainder', a: 2 * bits, b: bits, times },
        ],
        linkBits: baseBits + 2 * bits + 20 * exponentBits,
      };
    },
  };
}
