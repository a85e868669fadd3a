import { InvalidArgumentError, Option, type Command } from 'commander';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { measureAll } from '../../hil-tests/bench/campaign.js';
import { isRight } from '../../hil-tests/bench/figures.js';
import { linkReadings } from '../../hil-tests/bench/links.js';
import {
  conversionReadings,
  emulatorReadings,
  type Reading,
} from '../../hil-tests/bench/machinery.js';
import { formatOperatorFigures, operatorFigures } from '../../hil-tests/bench/operators.js';
import { openPeers } from '../../hil-tests/bench/peers/peers.js';
import { programReadings } from '../../hil-tests/bench/programs.js';
import {
  allFigures,
  formatReport,
  omissions,
  RESIDENT_CAVEAT,
  type TargetReport,
} from '../../hil-tests/bench/report.js';
import { eachTarget } from '../../hil-tests/bench/targets.js';
import { formatUnitFigures, unitFigures } from '../../hil-tests/bench/units.js';
import { ALL_OPS, THESIS_BITS } from '../../hil-tests/bench/workloads.js';
import { benchHtml } from '../../hil-tests/reports/bench-html.js';
import { formatNumber } from '../../hil-tests/table.js';
import { invalidArgument } from '../../protocol/errors.js';
import type { Driver } from '../api/driver.js';
import { ExitStatus } from './exit-status.js';
import {
  boardOption,
  buildsOption,
  deviceOption,
  jsonOption,
  wholeNumber,
  type DeviceOptions,
} from './options.js';
import { printJson, Progress } from './output.js';
import { reportFile } from './report-file.js';

export interface BenchOptions extends DeviceOptions {
  readonly bits?: readonly number[];
  readonly ops?: readonly string[];
  readonly board?: readonly string[];
  readonly builds: string;
  readonly html?: string;
  readonly peerPasses?: number;
}

const PEER_PASSES = 3;
const BENCH_BITS = [256, 1024, 4096, THESIS_BITS, 32_768, 131_072, 262_144];

/** The suites that time the machinery rather than the arithmetic. */
const READINGS: Record<
  string,
  (options: BenchOptions) => Iterable<Reading> | AsyncIterable<Reading>
> = {
  conversion: () => conversionReadings(),
  programs: ({ device }) => programReadings(device),
  link: () => linkReadings(logToStderr),
  emulator: () => emulatorReadings(logToStderr),
};

export const bitsOption = (): Option =>
  new Option('--bits <sizes>', 'operand sizes, separated by commas').argParser((text) =>
    [...new Set(text.split(',').map(wholeNumber(8, 2 ** 20)))].sort((a, b) => a - b),
  );

function parseOps(text: string): string[] {
  const ops = text.split(',');
  if (ops.every((op) => ALL_OPS.includes(op))) return [...new Set(ops)];
  throw new InvalidArgumentError(`Choose from ${ALL_OPS.join(', ')}.`);
}

export function addBench(program: Command): void {
  program
    .command('bench')
    .description(
      'compare each board with BigInt, decimal.js, gmp-wasm and MPFR, over a range of sizes',
    )
    .addOption(deviceOption())
    .addOption(
      boardOption().argParser((name, names: string[] | undefined) => [...(names ?? []), name]),
    )
    .addOption(buildsOption())
    .addOption(bitsOption())
    .addOption(new Option('--ops <names>', `any of ${ALL_OPS.join(', ')}`).argParser(parseOps))
    .addOption(
      new Option('--suite <name>', 'what to measure')
        .choices(['arithmetic', 'units', 'operators', ...Object.keys(READINGS)])
        .default('arithmetic'),
    )
    .option('--html <file>', 'also write a report with plots')
    .addOption(jsonOption())
    .action(async (options: BenchOptions & { suite: string }) => {
      if (options.suite === 'units')
        return tabulate(unitFigures(logToStderr), formatUnitFigures, options);
      if (options.suite === 'operators')
        return tabulate(operatorFigures(logToStderr), formatOperatorFigures, options);
      const readings = READINGS[options.suite];
      if (!readings) return benchArithmetic(options);
      for await (const reading of readings(options)) {
        if (options.json) printJson(reading);
        else console.log(`${reading.figure}: ${formatNumber(reading.value)} ${reading.unit}`);
      }
    });
}

async function tabulate<Row extends object>(
  source: AsyncIterable<Row>,
  format: (rows: readonly Row[]) => string,
  { json }: BenchOptions,
): Promise<void> {
  const rows: Row[] = [];
  for await (const row of source) {
    rows.push(row);
    if (json) printJson(row);
  }
  if (!json) console.log(format(rows));
}

export async function benchArithmetic(
  {
    device,
    board: boards,
    builds,
    bits: sizes = BENCH_BITS,
    ops = ALL_OPS,
    peerPasses = PEER_PASSES,
    ...output
  }: BenchOptions,
  encore?: (driver: Driver) => Promise<void>,
): Promise<void> {
  const html = await reportFile(output.html, boards);
  const timePeers = await openPeers(logToStderr);
  const reports: TargetReport[] = [];
  try {
    for await (const { target, benchTarget } of eachTarget({
      device,
      boards,
      builds,
      log: logToStderr,
    })) {
      const progress = new Progress(ops.length * sizes.length);
      const onProgress = (done: number, doing: string): void => {
        progress.update(done, `${target.board}: ${doing}`);
      };
      const measurements = await measureAll(benchTarget, {
        ops,
        sizes,
        timePeers,
        peerPasses,
        onProgress,
      }).finally(() => {
        progress.stop();
      });
      const report = { target, measurements };
      reports.push(report);
      print(report, output.json);
      if (!output.json && allFigures(report).length > 0) await encore?.(benchTarget.driver);
    }
  } finally {
    if (reports.length > 0) await html?.(benchHtml(reports));
  }
  if (
    reports.every(({ measurements }) => measurements.every(({ call }) => typeof call === 'string'))
  ) {
    throw invalidArgument(`nothing could be run. ${reports.flatMap(omissions).join('. ')}`);
  }
}

function print(report: TargetReport, json?: boolean): void {
  const { board, projection } = report.target;
  if (json) {
    for (const figure of allFigures(report)) printJson(figure);
    const stale = projection && !projection.recordMatches ? [projection.basis] : [];
    for (const note of [RESIDENT_CAVEAT, ...stale, ...omissions(report)])
      console.error(`${board}: ${note}`);
  } else {
    console.log(`${formatReport(report)}\n`);
  }
  for (const { workload } of report.measurements.filter((each) => !isRight(each))) {
    console.error(`longhand: ${workload.op} at ${workload.bits} bits disagrees with the reference`);
    process.exitCode = ExitStatus.Wrong;
  }
}
