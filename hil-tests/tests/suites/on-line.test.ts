import { expect, it, vi } from 'vitest';
import { PLANNERS } from '../../../firmware-rtl/units/vlp/engine/codec.js';
import { engineOf } from '../../../firmware-rtl/units/vlp/engine/codec/plan.js';
import { VLP_MODELS } from '../../../firmware-rtl/units/vlp/engine/model.js';
import { Random } from '../../../protocol/random.js';
import { useDevice } from '../support/devices.js';
import { startJob, valueOf } from '../support/raw-job.js';

const device = useDevice();
const random = new Random('on-line');
const GIVEN = 20;

// A product's first digit has the weight of a unit, so 20 of its digits reach only the 19th place.
it.each([
  ['mul', [random.integer(2048), random.integer(2048)], GIVEN],
  ['divrem', [random.integer(4096), random.integer(2048)], GIVEN - 2],
  ['isqrt', [random.integer(4096)], GIVEN - 2],
])(
  '%s gives the head of its result while the tails of its operands are withheld',
  async (op, args, early) => {
    const unit = device().connection.unit('vlp');
    const engine = engineOf(unit.info);
    const { x, y, operation, precision, resultLengths, finish } = PLANNERS[op](args, engine);
    const { digits, supply, done } = startJob(unit, {
      operation,
      precision,
      xLength: x.length,
      yLength: y.length,
    });

    supply(x.subarray(0, GIVEN), y.subarray(0, GIVEN));
    await vi.waitFor(() => expect(digits).toHaveLength(early), { timeout: 20_000 });
    const head = valueOf(digits, engine.digitBits);

    supply(x.subarray(GIVEN), y.subarray(GIVEN));
    await done;
    const [first, second] = [digits.slice(0, resultLengths[0]), digits.slice(resultLengths[0])].map(
      (part) => valueOf(part, engine.digitBits),
    );
    expect(finish(first, second)).toEqual(VLP_MODELS[op].reference(...args));
    expect([0n, 1n]).toContain(
      head - (first >> BigInt(engine.digitBits * (resultLengths[0] - early))),
    );
  },
);
