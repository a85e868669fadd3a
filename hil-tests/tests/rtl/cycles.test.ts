// Cycle counts are exact and the same on every machine, so these are not timed tests.
import { describe, expect, it } from 'vitest';
import { planDivision, planProduct } from '../../../firmware-rtl/units/vlp/engine/codec/exact.js';
import { cycleBound, engineOf } from '../../../firmware-rtl/units/vlp/engine/codec/plan.js';
import { scheduledCycles } from '../../../firmware-rtl/units/vlp/engine/schedule.js';
import { Driver } from '../../../host/api/driver.js';
import { runPlan } from '../../../host/ops/integers.js';
import { Random } from '../../../protocol/random.js';
import { handOver, modpowCycles } from '../../bench/programs.js';
import { JOB_OPS, workloadOf } from '../../bench/workloads.js';
import { quiet, useDevice } from '../support/devices.js';

const device = useDevice(() => Driver.open('sim', { log: quiet }));
const cyclesOf = async (planner, driver = device()) =>
  (await runPlan(driver.connection, planner)).cycles;
const workloads = (bits) => JOB_OPS.map((op) => workloadOf(op, bits));
const random = new Random('cycles');

it('has at most 156 multipliers, and takes 262,144 bits', () => {
  expect(device().connection.unit('vlp').info.parameters.multipliers).toBeLessThanOrEqual(156);
  expect(device().maxOperandBits).toBe(262_144);
});

it.each([
  ['mul', 8000],
  ['divrem', 12_000],
  ['isqrt', 12_000],
  ['mul-short', 8000],
  ['div-short', 8000],
  ['sqrt-short', 8000],
])('does a 9,600-bit %s in at most %i cycles', async (op, budget) => {
  const { planner, isRight } = workloadOf(op, 9600);
  const { value, cycles } = await runPlan(device().connection, planner);
  expect(isRight(value)).toBe(true);
  expect(cycles).toBeLessThanOrEqual(budget);
  // 300 digits by 300, or half of that, on 16 lanes: a count below this is a counter's fault.
  expect(cycles).toBeGreaterThan((300 * 300) / 16 / (op.endsWith('short') ? 2 : 1));
});

it('skips half of the work for a short result', async () => {
  const counts = await Promise.all(workloads(65_536).map(({ planner }) => cyclesOf(planner)));
  for (const index of [0, 1, 2]) expect(counts[index + 3] / counts[index]).toBeLessThan(0.52);
});

it('spends close to the product of unequal lengths', async () => {
  const [long, short] = [random.integer(96_000), random.integer(9600)];
  const ideal = (3000 * 300) / 16;
  const planners = [
    (engine) => planProduct(long, short, engine),
    (engine) => planProduct(short, long, engine),
    (engine) => planDivision(long * short, short, engine),
    (engine) => planDivision(long * short, long, engine),
  ];
  for (const planner of planners) expect(await cyclesOf(planner)).toBeLessThan(1.06 * ideal);
});

describe('on slow and stalling links', () => {
  const uart = useDevice(() => Driver.open('sim:uart', { log: quiet }));

  it.each([8, 64, 700, 4000, 12_000])('counts the same working cycles at %i bits', async (bits) => {
    for (const { planner } of workloads(bits)) {
      const cycles = await cyclesOf(planner);
      const engine = engineOf(device().connection.unit('vlp').info);
      expect(await cyclesOf(planner, uart())).toBe(cycles);
      expect(await cyclesOf((shape) => ({ ...planner(shape), stallSeed: 27 }))).toBe(cycles);
      expect(scheduledCycles(planner(engine), engine)).toBe(cycles);
      expect(2 * cycles).toBeLessThan(cycleBound(planner(engine).precision, engine));
    }
  });
});

it('loses no cycle to the link when the operands are already on the device', async () => {
  // The first job keeps the engine busy while the second's operands arrive.
  const factor = random.integer(9600);
  const [, second] = await Promise.all(
    [1, 2].map(() => runPlan(device().connection, (engine) => planProduct(factor, factor, engine))),
  );
  expect(second.waited).toBe(0);
});

it.each(['mul', 'div', 'sqrt'])(
  'hands a 9,600-bit float from one %s to the next for at most 15%',
  async (op) => {
    const { inLoop, bare } = await handOver(device(), op);
    expect(inLoop).toBeGreaterThan(bare);
    expect(inLoop).toBeLessThanOrEqual(1.15 * bare);
  },
);

it('does a 2,048-bit modpow with its densest exponent in at most 4 million cycles', async () => {
  expect(await modpowCycles(device(), 2n ** 2048n - 1n)).toBeLessThanOrEqual(4_000_000);
});
