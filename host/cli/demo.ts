import type { Command } from 'commander';
import { BUILD_FOLDER } from '../../firmware-rtl/boards/record.js';
import { piByMachin, piProgram } from '../../hil-tests/bench/pi.js';
import { FLOAT_OPS, JOB_OPS, THESIS_BITS } from '../../hil-tests/bench/workloads.js';
import { formatNumber } from '../../hil-tests/table.js';
import { LonghandError } from '../../protocol/errors.js';
import type { Driver } from '../api/driver.js';
import { parseAddress } from '../link/address.js';
import { programOp } from '../ops/program.js';
import { benchArithmetic, bitsOption, type BenchOptions } from './bench.js';
import { ExitStatus } from './exit-status.js';
import { deviceOption, jsonOption } from './options.js';

const PI_DECIMALS = 10_000;
/** This board holds the default preset, so the demo builds no second emulator. */
const DEMO_BOARD = 'ulx3s-85f';

const STANDING =
  'No real workload is known to beat BigInt on this device: moving distinct operands over the link\n' +
  'costs more than the arithmetic saves. docs/performance.md has the figures.';

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description(
      'multiply, divide and take roots on the device, check them, and compare with software',
    )
    .addOption(deviceOption())
    .addOption(bitsOption())
    .addOption(jsonOption())
    .action(async ({ device, json, bits = [THESIS_BITS] }: BenchOptions) => {
      const address = parseAddress(device);
      const board =
        address.kind === 'sim' && address.preset === 'default' ? [DEMO_BOARD] : undefined;
      const ops = [...JOB_OPS, ...FLOAT_OPS];
      await benchArithmetic(
        { device, json, bits, board, ops, builds: BUILD_FOLDER, peerPasses: 1 },
        showPi,
      );
      if (!json) console.log(`\n${STANDING}`);
    });
}

async function showPi(driver: Driver): Promise<void> {
  const heading = `${formatNumber(PI_DECIMALS)} decimals of pi, by one program that stays on the device`;
  const outcome = await programOp(piProgram(PI_DECIMALS))
    .onDevice(driver.connection)
    .catch((error: unknown) => {
      if (!(error instanceof LonghandError) || driver.connection.failure) throw error;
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
