import { CordicOperation } from '../../../../protocol/messages.js';
import type { ArgumentRange } from '../../../../protocol/ranges.js';
import type { UnitInfo } from '../../../../protocol/unit-info.js';
import { digitsOfHex, WordCode } from '../../lib/cordic/codec.js';
import type { Codec, OperationCodec } from '../../lib/operation.js';
import { roundsFor } from './rounds.js';

/** The matrix goes in row by row, and comes back in that order, rotated to diagonal form. */
function diagonalise(unit: UnitInfo): OperationCodec {
  const words = new WordCode(unit);
  const { matrixSize: size = 2 } = unit.parameters;
  const rounds = roundsFor(size);
  // This bound on the entries keeps the matrix's norm at most 1.
  const most = (1n << BigInt(words.fractionBits)) / BigInt(size);
  return {
    code: CordicOperation.CORDIC_SVD,
    args: Array<ArgumentRange>(size * size).fill({ bits: words.fractionBits, most, signed: true }),
    layout: (entries) => ({
      x: digitsOfHex(words.hexOf(entries)),
      precision: rounds,
      maxCycles: 8 * (rounds + size * size) * words.bits,
      decode: (bytes) => words.wordsOf(new Uint8Array(bytes), size * size),
    }),
  };
}

export default {
  serves: ({ family, parameters }) => family === 'cordic' && Boolean(parameters.matrixSize),
  operations: (unit) => ({ diagonalise: diagonalise(unit) }),
} satisfies Codec;
