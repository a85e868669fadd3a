import { magnitude } from '../../../../protocol/bits.js';
import { conjugate, product, rootOf, shiftLeft, sumOf } from '../../../reference/gaussian.js';
import type { Sizes } from '../../lib/frame/format.js';
import { doubleLength, type FrameModel, type FrameModelOf } from '../../lib/frame/model.js';

/** Lifts a small divisor or radicand to just inside the documented domain, where errors are largest. */
function lifted(
  kind: 'divide' | 'root',
  { system: { isComplex }, precision }: Sizes,
): FrameModel['adjust'] {
  const sixteenths = { divide: isComplex ? 6n : 4n, root: isComplex ? 3n : 1n }[kind];
  const min = sixteenths << BigInt(precision - 4);
  return (args) => {
    const [last = 0n, before = 0n] = args.toReversed();
    const index = args.length - (isComplex && magnitude(before) > magnitude(last) ? 2 : 1);
    const part = args[index] ?? 0n;
    return magnitude(part) >= min ? args : args.with(index, part < 0n ? part - min : part + min);
  };
}

const MODELS: Record<string, FrameModelOf> = {
  add: (sizes) =>
    doubleLength(sizes, (x, y) => shiftLeft(sumOf(x, y), BigInt(sizes.precision)), 0n),
  multiply: (sizes) => doubleLength(sizes, product),
  constant: (sizes) => doubleLength(sizes, product),
  square: (sizes) => doubleLength(sizes, (x) => product(x, x)),
  conjugate: (sizes) => doubleLength(sizes, (x) => product(x, conjugate(x))),
  multiply_add: (sizes) =>
    doubleLength(sizes, (a, x, b) => sumOf(product(a, x), shiftLeft(b, BigInt(sizes.precision)))),
  divide: (sizes) => ({
    adjust: lifted('divide', sizes),
    ...doubleLength(sizes, (x, y) => {
      const [re, im] = shiftLeft(product(x, conjugate(y)), 2n * BigInt(sizes.precision));
      const [norm] = product(y, conjugate(y));
      return [re / norm, im / norm];
    }),
  }),
  root: (sizes) => ({
    adjust: lifted('root', sizes),
    ...doubleLength(sizes, (x) => rootOf(shiftLeft(x, 3n * BigInt(sizes.precision)))),
    // A complex unit may give either root.
    canonical: (results, expected) => {
      const along = results.reduce((sum, part, index) => sum + part * (expected[index] ?? 0n), 0n);
      return sizes.system.isComplex && along < 0n ? results.map((part) => -part) : results;
    },
  }),
};

export const model: FrameModelOf = (sizes, op) =>
  (MODELS[sizes.operator] as FrameModelOf)(sizes, op);
