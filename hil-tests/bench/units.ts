import { namedPreset } from '../../firmware-rtl/presets.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import { routeUnit } from '../../firmware-rtl/toolchain/unit-route.js';
import {
  digitsOfHex,
  joined,
  WordCode,
  type Command,
} from '../../firmware-rtl/units/lib/cordic/codec.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import { LonghandError } from '../../protocol/errors.js';
import { CordicOperation } from '../../protocol/messages.js';
import { Random } from '../../protocol/random.js';
import { testUnit } from '../harness/campaign.js';
import type { OperationRecord } from '../harness/records.js';
import { Rig } from '../harness/rig.js';
import type { Target } from '../harness/trial.js';
import { formatNumber, markdownTable } from '../table.js';

const PRESET = 'cordics';
const CASES = 3000;
const SAMPLES = 16;

/** What each variant's paper says of its speed. */
const CLAIMS: Record<string, string> = {
  constant: 'As `variable`, with 25% fewer rotator steps',
  conventional: 'The baseline',
  normalising: 'No added cycles',
  variable: '4.5x conventional',
  floating: 'About 4x conventional',
  unrolled: '4.5x conventional',
  svd2: '3.25 CORDIC times of n cycles',
};

interface UnitFigures {
  readonly unit: string;
  /** Cycles for an angle and its first pair, or for a round of an SVD array. */
  readonly cycles: number;
  /** Cycles for each further pair that is rotated by the same angle. */
  readonly pairCycles?: number;
  readonly luts: number;
  readonly mhz: number;
  /** The worst error, in units of a word's last bit. */
  readonly worstError: number;
  readonly claim?: string;
}

interface TestedUnit {
  readonly unit: UnitHardware;
  readonly target: Target;
  readonly operations: readonly OperationRecord[];
  readonly worstError: number;
}

/** Runs generated cases on each unit of a preset in turn. One that fails ends the benchmark. */
export async function* testedUnits(preset: string, log: Log): AsyncGenerator<TestedUnit> {
  const rig = await Rig.open({ device: `sim?preset=${preset}`, log });
  try {
    for (const { unit } of namedPreset(preset).slots) {
      const { operations } = await testUnit(rig, unit.name, {
        seed: 1,
        extent: { cases: CASES },
        explain: ({ fault }) =>
          Promise.reject(new LonghandError('REFUSED', `${unit.name}: ${fault}`)),
      });
      const worstError = Math.max(...operations.map((record) => Number(record.worstError)));
      yield { unit, target: rig.target(unit.name), operations, worstError };
    }
  } finally {
    await rig.close();
  }
}

export async function* unitFigures(log: Log): AsyncGenerator<UnitFigures> {
  for await (const { unit, target, worstError } of testedUnits(PRESET, log)) {
    yield {
      unit: unit.name,
      ...(await cyclesOf(target)),
      ...(await routeUnit(unit, log)),
      worstError,
      claim: CLAIMS[unit.name],
    };
  }
}

/** A unit's cycles, as differences between jobs, which leave out loading and storing operands. */
async function cyclesOf({
  connection,
  queue,
}: Target): Promise<Pick<UnitFigures, 'cycles' | 'pairCycles'>> {
  const code = new WordCode(queue.info);
  const { matrixSize } = queue.info.parameters;
  const mean = async (
    operation: number,
    precision: number,
    hexOf: (words: bigint[]) => string,
  ): Promise<number> => {
    let sum = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const random = new Random(sample);
      const words = Array.from({ length: matrixSize ? matrixSize ** 2 : 4 }, () =>
        random.integer(code.fractionBits - Math.ceil(Math.log2(matrixSize ?? 1))),
      );
      const job = {
        operation,
        precision,
        x: digitsOfHex(hexOf(words)),
        y: digitsOfHex(''),
        maxCycles: 1e5,
      };
      sum += (
        await connection.execute(queue, job, { push: () => undefined, finish: () => undefined })
      ).cycles;
    }
    return sum / SAMPLES;
  };
  if (matrixSize) {
    const rounds = (count: number): Promise<number> =>
      mean(CordicOperation.CORDIC_SVD, count, (words) => code.hexOf(words));
    return { cycles: (await rounds(1)) - (await rounds(0)) };
  }
  const after = (...commands: Command[]): Promise<number> =>
    mean(CordicOperation.CORDIC_ROWS, 0, (words) => joined([code.load(0, words), ...commands]).hex);
  const givens = (count: number): Promise<number> => after(code.givens({ at: 0, count }, 2));
  return {
    cycles: (await givens(1)) - (await after()),
    pairCycles: (await givens(2)) - (await givens(1)),
  };
}

/** A Markdown table. */
export function formatUnitFigures(units: readonly UnitFigures[]): string {
  const timed = (cycles: number | undefined, mhz: number): string =>
    cycles === undefined ? '' : `${Math.round(cycles)} (${formatNumber((1000 * cycles) / mhz)} ns)`;
  const header = [
    'Unit',
    'Cycles: angle and first pair',
    'Each further pair',
    'LUTs',
    'MHz',
    'Worst error',
    "The paper's claim",
  ];
  const rows = units.map(({ unit, cycles, pairCycles, luts, mhz, worstError, claim = '' }) => [
    ...[`\`${unit}\``, timed(cycles, mhz), timed(pairCycles, mhz)],
    ...[luts, mhz, worstError].map(formatNumber),
    claim,
  ]);
  return markdownTable(header, rows);
}
