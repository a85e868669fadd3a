import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { readCases } from '../../hil-tests/cases/case-file.js';
import { runCases, type CaseResult } from '../../hil-tests/cases/run-cases.js';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { Driver } from '../driver.js';
import { abridge } from '../numbers/integer-text.js';
import { ExitStatus } from './exit-status.js';
import { deviceOption, jsonOption, type DeviceOptions } from './options.js';
import { printJson, Progress } from './output.js';

export function addRun(program: Command): void {
  program
    .command('run')
    .description('run a file of cases on the device and check each against the reference')
    .argument('<file>', 'JSON Lines, one case a line; - for standard input')
    .addOption(deviceOption())
    .addOption(jsonOption())
    .action(run);
}

async function run(file: string, { device, json }: DeviceOptions): Promise<void> {
  // Before the device, whose emulator may take a while to build.
  if (file !== '-') await requireReadable(file);
  const driver = await Driver.open(device);
  // On a terminal, the results themselves show the progress.
  const progress = process.stdout.isTTY ? undefined : new Progress();
  const count = { passed: 0, failed: 0 };
  try {
    await runCases(driver, readCases(file), (result) => {
      count[result.ok ? 'passed' : 'failed']++;
      progress?.update(count.passed + count.failed, 'cases run');
      (json ? printAsJson : printAsText)(result, `${file === '-' ? 'stdin' : file}:${result.line}`);
    });
  } finally {
    progress?.stop();
    await driver.close();
  }
  if (count.passed + count.failed === 0)
    throw new LonghandError('INVALID_ARGUMENT', `${file} holds no cases`);
  (json ? console.error : console.log)(`${count.passed} passed, ${count.failed} failed`);
  if (count.failed > 0) process.exitCode = ExitStatus.Wrong;
}

async function requireReadable(file: string): Promise<void> {
  const problem = await stat(file).then(
    (found) => (found.isDirectory() ? 'it is a folder' : undefined),
    messageOf,
  );
  if (problem) throw new LonghandError('INVALID_ARGUMENT', `cannot read ${file}: ${problem}`);
}

function printAsJson({ op, result, cycles, error, ok }: CaseResult, place: string): void {
  printJson({ op, result, cycles, error: error && `${place}: ${error}`, ok });
}

function printAsText({ op, result, cycles, error }: CaseResult, place: string): void {
  if (error !== undefined) console.log(`FAIL ${place}: ${error}`);
  else console.log(`ok   ${place}: ${op} = ${result?.map(abridge).join(', ')} (${cycles} cycles)`);
}
