import { Option, type Command } from 'commander';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { HostMeter } from '../../hil-tests/bench/host-meter.js';
import {
  conversionReadings,
  emulatorReadings,
  type Reading,
} from '../../hil-tests/bench/machinery.js';
import { linkReadings } from '../../hil-tests/bench/links.js';
import { measure, type Measurement } from '../../hil-tests/bench/measure.js';
import { piProgram, piByMachin } from '../../hil-tests/bench/pi.js';
import { programReadings } from '../../hil-tests/bench/programs.js';
import { allFigures } from '../../hil-tests/bench/projection.js';
import { formatReport } from '../../hil-tests/bench/report.js';
import { THESIS_BITS, workloads } from '../../hil-tests/bench/workloads.js';
import { formatNumber } from '../../hil-tests/table.js';
import { LonghandError } from '../../protocol/errors.js';
import { programTask } from '../offload/tasks.js';
import { Session } from '../channel/session.js';
import { Driver } from '../driver.js';
import { parseAddress } from '../link/address.js';
import { linkOpener } from '../link/open-link.js';
import { ExitStatus } from './exit-status.js';
import { deviceOption, jsonOption, wholeNumber, type DeviceOptions } from './options.js';
import { describeDevice, printJson, Progress } from './output.js';

interface BenchOptions extends DeviceOptions {
  readonly bits?: number[];
}

const PI_DECIMALS = 10_000;
const BENCH_BITS = [256, 1024, 4096, THESIS_BITS, 65_536];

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

const bitsOption = (): Option =>
  new Option('--bits <sizes>', 'operand sizes, separated by commas').argParser((text) =>
    text.split(',').map(wholeNumber(8)),
  );

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('multiply, divide and take roots on the device, check them and show the speed-up')
    .addOption(deviceOption())
    .addOption(bitsOption())
    .addOption(jsonOption())
    .action((options: BenchOptions) => benchArithmetic(options, [THESIS_BITS], showPi));
}

export function addBench(program: Command): void {
  program
    .command('bench')
    .description('compare the device with BigInt and decimal.js over a range of sizes')
    .addOption(deviceOption())
    .addOption(bitsOption())
    .addOption(
      new Option('--suite <name>', 'what to measure')
        .choices(['arithmetic', ...Object.keys(READINGS)])
        .default('arithmetic'),
    )
    .addOption(jsonOption())
    .action(async (options: BenchOptions & { suite: string }) => {
      const readings = READINGS[options.suite];
      if (!readings) return benchArithmetic(options, BENCH_BITS);
      for await (const reading of readings(options)) {
        if (options.json) printJson(reading);
        else console.log(`${reading.figure}: ${formatNumber(reading.value)} ${reading.unit}`);
      }
    });
}

async function benchArithmetic(
  { device, bits, json }: BenchOptions,
  usualBits: number[],
  encore?: (driver: Driver) => Promise<void>,
): Promise<void> {
  const meter = new HostMeter();
  const driver = new Driver(
    await Session.open(meter.wrap(linkOpener(parseAddress(device), logToStderr))),
  );
  try {
    if (!json) console.log(`${describeDevice(device, driver)}\n`);
    // Dividends and radicands are twice the size named.
    const most = driver.maxOperandBits / 2;
    const tooLong = bits?.find((size) => size > most);
    if (tooLong) {
      const why = `dividends have twice as many, and this device takes ${driver.maxOperandBits}`;
      throw new LonghandError('INVALID_ARGUMENT', `--bits ${tooLong} is above ${most}: ${why}`);
    }
    const sizes = new Set(bits ?? usualBits.map((size) => Math.min(size, most)));
    const measurements = await measureAll(driver, meter, [...sizes]);
    if (json)
      measurements
        .filter(({ ok }) => ok)
        .flatMap(allFigures)
        .forEach((figure) => {
          printJson(figure);
        });
    else console.log(formatReport(measurements));
    for (const { op, bits: size } of measurements.filter(({ ok }) => !ok)) {
      console.error(`longhand: ${op} at ${size} bits disagrees with the reference`);
      process.exitCode = ExitStatus.Wrong;
    }
    if (!json) await encore?.(driver);
  } finally {
    await driver.close();
  }
}

async function measureAll(
  driver: Driver,
  meter: HostMeter,
  sizes: number[],
): Promise<Measurement[]> {
  const all = sizes.flatMap(workloads);
  const progress = new Progress(all.length);
  const measurements: Measurement[] = [];
  try {
    for (const workload of all) {
      progress.update(measurements.length, `${workload.op}, ${workload.bits} bits`);
      measurements.push(await measure(driver, meter, workload));
    }
    progress.update(all.length, 'measured');
  } finally {
    progress.stop();
  }
  return measurements;
}

async function showPi(driver: Driver): Promise<void> {
  const heading = `\n${formatNumber(PI_DECIMALS)} decimals of pi, by one program that stays on the device`;
  const outcome = await programTask(piProgram(PI_DECIMALS))
    .onDevice(driver)
    .catch((error: unknown) => {
      if (!(error instanceof LonghandError) || driver.session.failure) throw error;
      console.log(`${heading}: left out, because ${error.message}`);
    });
  if (!outcome) return;
  const { value, cycles } = outcome;
  const right = value.scaled === piByMachin(PI_DECIMALS);
  const text = value.scaled.toString();
  console.log(`${heading}\n  3.${text.slice(1, 31)}...${text.slice(-20)}`);
  console.log(
    `  ${right ? 'right' : 'WRONG'} by Machin's formula on BigInt; ${formatNumber(cycles)} cycles`,
  );
  if (!right) process.exitCode = ExitStatus.Wrong;
}
