import { magnitude } from '../../../../protocol/bits.js';
import { conjugate, rootOf, times, total, up } from '../../../reference/gaussian.js';
import type { Sizes } from '../../lib/frame/format.js';
import { doubleLength, type FrameModel, type FrameModelOf } from '../../lib/frame/model.js';

/** Lifts the last operand's larger part to the least that the manual allows, where most can go wrong. */
function lifted(
  kind: 'divide' | 'root',
  { system: { isComplex }, precision }: Sizes,
): FrameModel['adjust'] {
  const sixteenths = { divide: isComplex ? 6n : 4n, root: isComplex ? 3n : 1n }[kind];
  const least = sixteenths << BigInt(precision - 4);
  return (args) => {
    const [last = 0n, before = 0n] = args.toReversed();
    const index = args.length - (isComplex && magnitude(before) > magnitude(last) ? 2 : 1);
    const part = args[index] ?? 0n;
    return magnitude(part) >= least
      ? args
      : args.with(index, part < 0n ? part - least : part + least);
  };
}

const MODELS: Record<string, FrameModelOf> = {
  add: (sizes) => doubleLength(sizes, (x, y) => up(total(x, y), BigInt(sizes.precision)), 0n),
  multiply: (sizes) => doubleLength(sizes, times),
  constant: (sizes) => doubleLength(sizes, times),
  square: (sizes) => doubleLength(sizes, (x) => times(x, x)),
  conjugate: (sizes) => doubleLength(sizes, (x) => times(x, conjugate(x))),
  multiply_add: (sizes) =>
    doubleLength(sizes, (a, x, b) => total(times(a, x), up(b, BigInt(sizes.precision)))),
  divide: (sizes) => ({
    adjust: lifted('divide', sizes),
    ...doubleLength(sizes, (x, y) => {
      const [[re, im], [norm]] = [
        up(times(x, conjugate(y)), 2n * BigInt(sizes.precision)),
        times(y, conjugate(y)),
      ];
      return [re / norm, im / norm];
    }),
  }),
  root: (sizes) => ({
    adjust: lifted('root', sizes),
    ...doubleLength(sizes, (x) => rootOf(up(x, 3n * BigInt(sizes.precision)))),
    canonical: (results, expected) => {
      const along = results.reduce((sum, part, index) => sum + part * (expected[index] ?? 0n), 0n);
      return sizes.system.isComplex && along < 0n ? results.map((part) => -part) : results;
    },
  }),
};

export const model: FrameModelOf = (sizes, op) =>
  (MODELS[sizes.operator] as FrameModelOf)(sizes, op);
