import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runTool, type Log } from '../../firmware-rtl/toolchain/run.js';
import { planProduct } from '../../firmware-rtl/units/vlp/engine/codec/exact.js';
import { Driver } from '../../host/api/driver.js';
import { timeCalls } from '../../host/api/timing.js';
import { runPlan } from '../../host/ops/integers.js';
import { OnTheFlyConverter } from '../../protocol/on-the-fly.js';
import { toDigits } from '../../protocol/packing.js';
import { Random } from '../../protocol/random.js';

export interface Reading {
  readonly figure: string;
  readonly value: number;
  readonly unit: string;
}

const DIGIT_BITS = 32;
const RADIX = 2 ** DIGIT_BITS;

/** Packing and conversion at sizes ten times apart: linear time shows as ten times the time. */
export function* conversionReadings(): Generator<Reading> {
  for (const count of [819, 8190, 81_900]) {
    const bits = count * DIGIT_BITS;
    const value = new Random('conversion').integer(bits);
    const mixed = toDigits(value, DIGIT_BITS, count).map((digit, index) =>
      index % 2 ? 2 * RADIX - 1 - digit : digit,
    );
    // One borrow through half the digits: the case that a careless converter makes quadratic.
    const longBorrow = new Float64Array(count).fill(1, 0, 1).fill(2 * RADIX - 1, count >> 1);
    const convert = (digits: Float64Array): bigint => {
      const converter = new OnTheFlyConverter(DIGIT_BITS, count);
      converter.push(digits);
      return converter.value();
    };
    const reading = <T>(name: string, work: (operand: T) => unknown, operand: T): Reading => ({
      figure: `${name}, ${bits} bits`,
      value: timeCalls(work, operand).microseconds,
      unit: 'µs',
    });
    yield reading('packing', (whole) => toDigits(whole, DIGIT_BITS, count), value);
    yield reading('conversion', convert, mixed);
    yield reading('conversion with a long borrow', convert, longBorrow);
  }
}

/** How soon the default emulator builds and starts, and how fast it runs with every lane busy. */
export async function* emulatorReadings(log: Log): AsyncGenerator<Reading> {
  const driver = await Driver.open('sim', { log });
  try {
    const factor = new Random('emulator').integer(driver.maxOperandBits);
    const started = performance.now();
    const { cycles } = await runPlan(driver.connection, (engine) =>
      planProduct(factor, factor, engine),
    );
    const value = cycles / (performance.now() - started) / 1000;
    yield { figure: 'emulator speed, engine busy', value, unit: 'million cycles/s' };
  } finally {
    await driver.close();
  }

  yield { figure: 'new process to open device, cached', value: await secondsToOpen({}), unit: 's' };
  const emptyCache = await mkdtemp(join(tmpdir(), 'longhand-bench-'));
  try {
    const value = await secondsToOpen({ LONGHAND_CACHE: emptyCache });
    yield { figure: 'new process to open device, empty cache', value, unit: 's' };
  } finally {
    await rm(emptyCache, { recursive: true, force: true });
  }
}

async function secondsToOpen(env: Record<string, string>): Promise<number> {
  const library = fileURLToPath(new URL('../../host/index.js', import.meta.url));
  const program = 'import(process.argv[1]).then(({ open }) => open("sim"))';
  const started = performance.now();
  await runTool(process.execPath, ['-e', program, library], { env });
  return (performance.now() - started) / 1000;
}
