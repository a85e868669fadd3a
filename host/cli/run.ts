import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { readCases } from '../../hil-tests/cases/case-file.js';
import { runCases, type CaseResult } from '../../hil-tests/cases/run-cases.js';
import { loadBoard } from '../../hil-tests/harness/boards.js';
import { loadUnits } from '../../hil-tests/harness/catalog.js';
import { Rig } from '../../hil-tests/harness/rig.js';
import { junitReport, type JunitCase } from '../../hil-tests/reports/junit.js';
import { invalidArgument, messageOf } from '../../protocol/errors.js';
import { abridge } from '../../protocol/integer-text.js';
import { stopSignal } from './early-end.js';
import { ExitStatus } from './exit-status.js';
import {
  boardOption,
  deviceOption,
  jsonOption,
  junitOption,
  withOption,
  type DeviceOptions,
} from './options.js';
import { Progress } from './output.js';
import { reportFile } from './report-file.js';

interface RunOptions extends DeviceOptions {
  readonly with?: string[];
  readonly board?: string;
  readonly junit?: string;
}

export function addRun(program: Command): void {
  program
    .command('run')
    .description('run a file of cases on the device and check each against the reference')
    .argument('<file>', 'JSON Lines, CSV or TSV; - for standard input')
    .addOption(deviceOption())
    .addOption(withOption())
    .addOption(boardOption().conflicts('with'))
    .addOption(junitOption())
    .addOption(jsonOption())
    .action(run);
}

async function run(file: string, options: RunOptions): Promise<void> {
  // The file is checked before the device opens, since an emulator may take a while to build.
  if (file !== '-') await checkReadable(file);
  const junit = await reportFile(options.junit, [
    file,
    ...(options.with ?? []),
    options.board ?? file,
  ]);
  const board = options.board === undefined ? undefined : await loadBoard(options.board);
  const rig = await Rig.open({
    device: options.device,
    board,
    units: await loadUnits(options.with),
  });
  const name = file === '-' ? 'stdin' : file;
  // On a terminal, the results themselves show the progress.
  const progress = process.stdout.isTTY ? undefined : new Progress();
  const count = { passed: 0, failed: 0 };
  const junitCases: JunitCase[] = [];
  const started = performance.now();
  let reportedAt = started;
  // Cases overlap, so each is charged the time since the one before.
  const noteCase = (title: string, failure?: string): void => {
    const now = performance.now();
    if (junit) junitCases.push({ name: title, failure, seconds: (now - reportedAt) / 1000 });
    reportedAt = now;
  };
  const cases = readCases(file, (line, text) => {
    console.error(`${name}:${line}: ${text}`);
  });
  const signal = stopSignal();
  const report = async (result: CaseResult): Promise<void> => {
    signal.throwIfAborted();
    const place = `${name}:${result.line}`;
    count[result.error === undefined ? 'passed' : 'failed']++;
    if (count.failed > 0) process.exitCode = ExitStatus.Wrong;
    progress?.update(count.passed + count.failed, 'cases run');
    const failure = result.error === undefined ? undefined : `${place}: ${result.error}`;
    noteCase(`line ${result.line}: ${result.op ?? 'unreadable'}`, failure);
    // Waiting for a slow reader keeps memory bounded.
    if (!process.stdout.write(`${(options.json ? asJson : asText)(result, place)}\n`))
      await once(process.stdout, 'drain');
  };
  try {
    // The file may be a pipe that nothing more comes down.
    await Promise.race([runCases(rig, cases, report), once(signal, 'abort')]);
    signal.throwIfAborted();
    if (count.passed + count.failed === 0) throw invalidArgument(`${name} holds no cases`);
  } catch (error) {
    noteCase('the rest of the file', messageOf(signal.aborted ? signal.reason : error));
    if (!signal.aborted) throw error;
  } finally {
    progress?.stop();
    const seconds = (performance.now() - started) / 1000;
    await rig.close().finally(() => junit?.(junitReport([{ name, seconds, cases: junitCases }])));
  }
  const tally = `${count.passed} passed, ${count.failed} failed`;
  if (signal.aborted) {
    console.error(`Stopped early, with ${tally}`);
    process.exit();
  }
  (options.json ? console.error : console.log)(tally);
}

async function checkReadable(file: string): Promise<void> {
  const problem = await stat(file).then(
    (found) => (found.isDirectory() ? 'it is a folder' : undefined),
    messageOf,
  );
  if (problem) throw invalidArgument(`cannot read ${file}: ${problem}`);
}

function asJson({ op, result, cycles, error }: CaseResult, place: string): string {
  return JSON.stringify({
    op,
    result,
    cycles,
    error: error && `${place}: ${error}`,
    ok: error === undefined,
  });
}

function asText({ op, result, cycles, error }: CaseResult, place: string): string {
  if (error !== undefined) return `FAIL ${place}: ${error}`;
  return `ok   ${place}: ${op} = ${result?.map(abridge).join(', ')} (${cycles} cycles)`;
}
