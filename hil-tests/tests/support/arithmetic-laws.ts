import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  leadingProduct,
  leadingQuotient,
  leadingRoot,
} from '../../../firmware-rtl/reference/integers.js';
import {
  planDivision,
  planProduct,
  planRoot,
} from '../../../firmware-rtl/units/vlp/engine/codec/exact.js';
import { engineOf } from '../../../firmware-rtl/units/vlp/engine/codec/plan.js';
import {
  planShortProduct,
  planShortQuotient,
  planShortRoot,
} from '../../../firmware-rtl/units/vlp/engine/codec/short.js';
import { runPlan } from '../../../host/ops/integers.js';
import { length, natural, nearMultiple, nearSquare, positive, signed } from './operands.js';

/** Declares the tests that hold every engine to BigInt, with operands of at most `mostBits`. */
export function arithmeticLaws(
  device,
  {
    unit = () => device().connection.unit('vlp'),
    mostBits = Infinity,
    numRuns = 100,
    stalls = false,
  } = {},
) {
  let jobs = 0;
  const stalled = (plan) => ({ ...plan, stallSeed: stalls ? 1 + (jobs++ % 255) : 0 });
  const run = async (planner) =>
    (await runPlan(device().connection, (engine) => stalled(planner(engine)), {}, unit())).value;
  const law = (name, arbitraries, check) =>
    it(name, () => {
      const most = Math.min(mostBits, engineOf(unit().info).maxOperandBits);
      return fc.assert(
        fc.asyncProperty(arbitraries(most), (args) => check(...args)),
        { numRuns },
      );
    });
  const pair = (most) => [signed(natural(most)), signed(positive(most))];

  law(
    'multiplies exactly',
    (most) => fc.tuple(signed(natural(most)), signed(natural(most))),
    async (a, b) => {
      expect(await run((engine) => planProduct(a, b, engine))).toBe(a * b);
    },
  );

  law(
    'divides exactly',
    (most) => fc.oneof(fc.tuple(...pair(most)), nearMultiple(most)),
    async (a, b) => {
      expect(await run((engine) => planDivision(a, b, engine))).toEqual({
        quotient: a / b,
        remainder: a % b,
      });
    },
  );

  law(
    'takes exact roots',
    (most) => fc.tuple(fc.oneof(natural(most), nearSquare(most))),
    async (a) => {
      const root = await run((engine) => planRoot(a, engine));
      expect(root >= 0n && root ** 2n <= a && a < (root + 1n) ** 2n).toBe(true);
    },
  );

  law(
    'keeps short products within their bound',
    (most) => fc.tuple(...pair(most), length(most - 6)),
    async (a, b, bits) => {
      expect([-1n, 0n, 1n]).toContain(
        (await run((engine) => planShortProduct(a, b, bits, engine))) - leadingProduct(a, b, bits),
      );
    },
  );

  law(
    'keeps short quotients within their bound',
    (most) => fc.tuple(...pair(most), length(most - 6)),
    async (a, b, bits) => {
      expect([-1n, 0n, 1n]).toContain(
        (await run((engine) => planShortQuotient(a, b, bits, engine))) -
          leadingQuotient(a, b, bits),
      );
    },
  );

  law(
    'keeps short roots within their bound',
    (most) => fc.tuple(positive(most), length(most - 6)),
    async (a, bits) => {
      expect([-1n, 0n, 1n]).toContain(
        (await run((engine) => planShortRoot(a, bits, engine))) - leadingRoot(a, bits),
      );
    },
  );
}
