import type { Log } from '../../firmware-rtl/toolchain/run.js';
import { routeUnit } from '../../firmware-rtl/toolchain/unit-route.js';
import type { FrameHardware } from '../../firmware-rtl/units/lib/frame/rtl.js';
import type { NetworkHardware } from '../../firmware-rtl/units/lib/network/rtl.js';
import { formatNumber, markdownTable } from '../table.js';
import { PAPER_FIGURES } from './paper-figures.js';
import { testedUnits } from './units.js';

/** The networks come last, since they are compared with single operators. */
const PRESETS = ['rcns', 'rcns_extras', 'online', 'networks'];

interface OperatorFigures {
  readonly unit: string;
  readonly precision: number;
  /** The on-line delay δ: operand digits that are read before the result digit of position 1. */
  readonly delay?: number;
  /** A job's median clock cycles. */
  readonly cycles: number;
  /** A network's number of operators. */
  readonly operators?: number;
  /** The cycles that a network's operators would take as separate jobs. */
  readonly sequentialCycles?: number;
  readonly luts: number;
  readonly mhz: number;
  readonly worstError: number;
  readonly errorIn: 'ulp' | '%';
  readonly claim?: string;
}

const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

export async function* operatorFigures(log: Log): AsyncGenerator<OperatorFigures> {
  const cyclesOf = new Map<string, number>();
  // A square, or a product by a constant, takes as long as any product.
  const alone = (kind: string): number =>
    cyclesOf.get(`online_float_${kind}`) ?? cyclesOf.get('online_float_multiply') ?? NaN;
  for (const preset of PRESETS) {
    for await (const { unit, target, operations, worstError } of testedUnits(preset, log)) {
      const {
        lag,
        format,
        network,
        operators = [],
      } = unit as FrameHardware & Partial<NetworkHardware>;
      const cycles = median(operations.flatMap(({ costs }) => costs.map((cost) => cost.cycles)));
      cyclesOf.set(unit.name, cycles);
      const chained = operators.length > 1 ? operators : undefined;
      yield {
        unit: unit.name,
        precision: target.queue.info.parameters.precision ?? 0,
        delay: lag === undefined ? undefined : lag + 2 - format.firstPosition,
        cycles,
        operators: chained?.length,
        sequentialCycles: chained?.reduce((sum, kind) => sum + alone(kind), 0),
        ...(await routeUnit(unit, log)),
        worstError,
        errorIn: network ? '%' : 'ulp',
        claim: PAPER_FIGURES[unit.name],
      };
    }
  }
}

/** Two Markdown tables. */
export function formatOperatorFigures(units: readonly OperatorFigures[]): string {
  const all = units.map((row) => [
    `\`${row.unit}\``,
    ...[row.precision, row.delay, row.cycles, row.luts, Math.round(row.mhz)].map(formatNumber),
    `${row.worstError}${row.errorIn === '%' ? '%' : ''}`,
    row.claim ?? '',
  ]);
  const networks = units.flatMap(({ unit, operators, cycles, sequentialCycles }) =>
    sequentialCycles === undefined
      ? []
      : [
          [
            `\`${unit}\``,
            ...[operators, cycles, sequentialCycles].map(formatNumber),
            `${(sequentialCycles / cycles).toFixed(1)}x`,
          ],
        ],
  );
  return [
    markdownTable(
      ['Unit', 'Bits', 'δ', 'Cycles', 'LUTs', 'MHz', 'Worst error', "The paper's figure"],
      all,
    ),
    markdownTable(['Network', 'Operators', 'Cycles', 'One after another', 'Gain'], networks),
  ].join('\n\n');
}
