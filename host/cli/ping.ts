import { Option, type Command } from 'commander';
import { formatNumber } from '../../hil-tests/table.js';
import { Random } from '../../protocol/random.js';
import { Driver } from '../api/driver.js';
import { echo } from '../ops/echo.js';
import { ExitStatus } from './exit-status.js';
import { deviceOption, jsonOption, wholeNumber, type DeviceOptions } from './options.js';
import { describeDevice, printJson, Progress } from './output.js';

const ROUND_TRIPS = 50;
/** A block fits an operand of any engine, and the blocks in flight fill any credit window. */
const BLOCK_BYTES = 2048;
const BLOCKS_IN_FLIGHT = 16;

export function addPing(program: Command): void {
  program
    .command('ping')
    .description('try a link: its latency, a loopback of random bytes, and its error counters')
    .addOption(deviceOption())
    .addOption(
      new Option('--seconds <count>', 'how long the loopback runs')
        .default(1)
        .argParser(wholeNumber(1, 86_400)),
    )
    .addOption(jsonOption())
    .action(ping);
}

async function ping({ device, json, seconds }: DeviceOptions & { seconds: number }): Promise<void> {
  const driver = await Driver.open(device);
  const progress = new Progress(seconds);
  const random = new Random('ping');
  let wrong = 0;
  const send = async (count: number): Promise<void> => {
    if (!(await echo(driver.connection, random.bytes(count)))) wrong++;
  };
  try {
    const trips: number[] = [];
    while (trips.length < ROUND_TRIPS) {
      const sent = performance.now();
      await send(1);
      trips.push(performance.now() - sent);
    }
    trips.sort((a, b) => a - b);
    const [least, median, most] = [trips[0], trips[ROUND_TRIPS / 2], trips.at(-1)];

    const started = performance.now();
    const elapsed = (): number => (performance.now() - started) / 1000;
    let bytes = 0;
    const keepSending = async (): Promise<void> => {
      for (; elapsed() < seconds; bytes += BLOCK_BYTES) {
        progress.update(Math.floor(elapsed()), 'seconds of loopback');
        await send(BLOCK_BYTES);
      }
    };
    await Promise.all(Array.from({ length: BLOCKS_IN_FLIGHT }, keepSending));
    const bytesPerSecond = bytes / elapsed();
    progress.stop();

    const { counters } = driver;
    if (json) {
      printJson({ latencyMs: { least, median, most }, bytes, bytesPerSecond, wrong, counters });
    } else {
      console.log(describeDevice(device, driver));
      console.log(
        `Round trip: ${[least, median, most].map(formatNumber).join(' / ')} ms (least / median / most)`,
      );
      console.log(
        `Loopback: ${formatNumber(bytes)} bytes at ${formatNumber(bytesPerSecond / 1e6)} MB/s each way, ${wrong} wrong blocks`,
      );
      console.log(
        `Counters: ${Object.entries(counters)
          .map((entry) => entry.join(' '))
          .join(', ')}`,
      );
      console.log("Times are by this computer's clock: an emulator's say nothing of a board's.");
    }
    if (wrong > 0) process.exitCode = ExitStatus.Wrong;
  } finally {
    progress.stop();
    await driver.close();
  }
}
