import { magnitude } from '../../../../protocol/bits.js';
import { invalidArgument } from '../../../../protocol/errors.js';
import { strideOf } from '../../../../protocol/signed-digits.js';
import { frameCodec, type FrameJobs } from '../../lib/frame/codec.js';
import { alike, digitsFor, type Sizes } from '../../lib/frame/format.js';
import { Fractions } from '../../lib/frame/fractions.js';
import { basicKinds, signatureOf, type CoreKind } from '../../lib/online/operators.js';

/** In sixteenths: what some part of a divisor or a radicand must reach, in radix 2 and in radix 2j. */
const MIN_SIXTEENTHS: Partial<Record<CoreKind, readonly [bigint, bigint]>> = {
  divide: [4n, 6n],
  root: [1n, 3n],
};

function jobs(sizes: Sizes): FrameJobs {
  const { name, system, precision } = sizes;
  const [kind, parts] = [sizes.operator as CoreKind, strideOf(system)];
  const signature = signatureOf(kind, system);
  const constants = Number(kind === 'constant' || kind === 'multiply_add');
  const lastPosition = digitsFor(system, precision) - Number(system.isComplex && kind !== 'add');
  const fractions = new Fractions(sizes, {
    ...signature,
    parallelWords: constants * parts,
    lastPosition,
  });
  const sixteenths = MIN_SIXTEENTHS[kind]?.[parts - 1] ?? 0n;
  return fractions.jobs({
    args:
      kind === 'root' && parts === 1
        ? [{ bits: precision }]
        : fractions.any(constants + signature.serial),
    encode: (args, represent) => {
      if (
        args.slice(-parts).some((part) => 16n * magnitude(part) >= sixteenths << BigInt(precision))
      )
        return fractions.encode(args, represent);
      const what = kind === 'root' ? 'radicand' : 'divisor';
      throw invalidArgument(
        `the ${what} of ${name} must reach ${sixteenths}/16 in size${parts > 1 ? ', in one part' : ''}`,
      );
    },
  });
}

export default frameCodec(alike([...basicKinds(), 'online_multiply_add'], jobs));
