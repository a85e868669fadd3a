import { InvalidArgumentError, Option, type Command } from 'commander';
import { netlistDesign } from '../../firmware-rtl/emulator/netlist.js';
import { namedPreset, PRESET_NAMES } from '../../firmware-rtl/presets.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { isCore } from '../../firmware-rtl/units/user/core/plan.js';
import type { UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import { loadBoard } from '../../hil-tests/harness/boards.js';
import { DEFAULT_CASES, testUnit } from '../../hil-tests/harness/campaign.js';
import { loadUnits } from '../../hil-tests/harness/catalog.js';
import { explain } from '../../hil-tests/harness/explain.js';
import { FAILURE_FOLDER } from '../../hil-tests/harness/save-failure.js';
import { Rig, type RigOptions } from '../../hil-tests/harness/rig.js';
import { htmlReport, type ReportedUnit } from '../../hil-tests/reports/html.js';
import { junitReport, type JunitSuite } from '../../hil-tests/reports/junit.js';
import { recordTimelines } from '../../hil-tests/reports/timeline.js';
import { formatNumber } from '../../hil-tests/table.js';
import { invalidArgument, messageOf } from '../../protocol/errors.js';
import { parseAddress } from '../link/address.js';
import { stopSignal } from './early-end.js';
import { ExitStatus } from './exit-status.js';
import {
  boardOption,
  casesOption,
  deviceOption,
  jsonOption,
  junitOption,
  seedOption,
  withOption,
  type DeviceOptions,
} from './options.js';
import { printJson, Progress } from './output.js';
import { reportFile } from './report-file.js';

interface TestOptions extends DeviceOptions {
  readonly with?: string[];
  readonly board?: string;
  readonly netlist?: boolean;
  readonly unit?: string;
  readonly all?: boolean;
  readonly seed: number;
  readonly cases?: number;
  readonly duration?: number;
  readonly failures: string;
  readonly junit?: string;
  readonly html?: string;
}

const UNIT_MS: Record<string, number> = { '': 1000, s: 1000, m: 60_000, h: 3_600_000 };

function parseDuration(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smh]?)$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) * (UNIT_MS[unit] ?? 1);
  throw new InvalidArgumentError('Write it as 90s, 10m or 2h.');
}

export function addTest(program: Command): void {
  program
    .command('test')
    .description('run corner, random and run-heavy cases on every unit that the device reports')
    .addOption(deviceOption())
    .addOption(withOption())
    .addOption(boardOption().conflicts(['with', 'all']))
    .option('--netlist', "emulate the board's synthesised gates, through its UART pins")
    .option('--unit <name>', 'only the units of this name or family')
    .option('--all', 'every preset, on the emulator')
    .addOption(seedOption())
    .addOption(casesOption(DEFAULT_CASES))
    .addOption(
      new Option('--duration <time>', 'soak each device for this long instead: 90s, 10m, 2h')
        .argParser(parseDuration)
        .conflicts('cases'),
    )
    .option('--failures <folder>', 'where replay files go', FAILURE_FOLDER)
    .addOption(junitOption())
    .option('--html <file>', 'also write a report with charts')
    .addOption(jsonOption())
    .action(test);
}

async function test(options: TestOptions): Promise<void> {
  const inputs = [...(options.with ?? []), ...(options.board === undefined ? [] : [options.board])];
  const junit = await reportFile(options.junit, inputs);
  const html = await reportFile(options.html, inputs);
  const units = await loadUnits(options.with);
  const onBoard = await boardSettings(options);
  const records: ReportedUnit[] = [];
  let signal: AbortSignal | undefined;
  let unfinished: string | undefined;
  try {
    const present = new Set<string>();
    for (const [device, own] of devicesToTest(options, units)) {
      const rig = await Rig.open({ device, units: own, powerUpSeed: options.seed, ...onBoard });
      signal = stopSignal();
      for (const name of rig.unitNames) present.add(name);
      await testDevice(rig, options, signal, records).finally(() => rig.close());
      signal.throwIfAborted();
    }
    if (records.length === 0) {
      throw invalidArgument(
        `there is no unit ${JSON.stringify(options.unit)}; there is ${[...present].join(', ')}`,
      );
    }
  } catch (error) {
    unfinished = messageOf(signal?.aborted ? signal.reason : error);
    if (!signal?.aborted) throw error;
  } finally {
    if (records.length > 0) {
      await junit?.(junitReport([...records.map(junitSuite), ...unfinishedSuite(unfinished)]));
      await html?.(htmlReport(records, options.seed, unfinished));
    }
  }

  const failed = records.reduce((sum, record) => sum + record.failed, 0);
  const passed = records.reduce((sum, record) => sum + record.cases, -failed);
  if (unfinished !== undefined) console.error(`The run did not finish: ${unfinished}`);
  (options.json ? console.error : console.log)(`${passed} passed, ${failed} failed`);
}

/** Gates are about a hundred times slower to emulate than RTL. */
const NETLIST_TIMEOUT_MS = 600_000;

async function boardSettings({ board: name, netlist, device }: TestOptions): Promise<RigOptions> {
  const board = name === undefined ? undefined : await loadBoard(name);
  if (!netlist) return { board };
  if (!board || parseAddress(device).kind !== 'sim') {
    throw invalidArgument('--netlist needs --board, and the emulator');
  }
  const design = await netlistDesign(board.design, logToStderr);
  const emulator = { design, flavour: 'netlist' } as const;
  return { board, preset: design.preset, emulator, timeoutMs: NETLIST_TIMEOUT_MS };
}

function devicesToTest(
  { device, all, unit }: TestOptions,
  units: readonly UserUnit[],
): [string, readonly UserUnit[]][] {
  const own = ownDevices(device, units, unit);
  if (!all) return units.length > 0 ? own : [[device, units]];
  if (parseAddress(device).kind !== 'sim')
    throw invalidArgument('--all needs the emulator, since a board holds one preset');
  const [target = '', query] = device.split('?');
  const holding = PRESET_NAMES.filter((preset) =>
    namedPreset(preset).slots.some(({ unit: { name, family } }) =>
      [name, family].includes(unit ?? name),
    ),
  );
  // A name that no preset has is reported, with those that there are, by the first.
  const chosen = holding.length > 0 || units.length > 0 ? holding : PRESET_NAMES.slice(0, 1);
  const presets = chosen.map((preset): [string, []] => {
    const settings = new URLSearchParams(query);
    settings.set('preset', preset);
    return [`${target}?${settings.toString()}`, []];
  });
  return [...presets, ...own];
}

/** Each core gets an emulator to itself, so that an edit rebuilds only that, and a sweep has no limit. */
function ownDevices(
  device: string,
  units: readonly UserUnit[],
  wanted: string | undefined,
): [string, readonly UserUnit[]][] {
  const isApart = (unit: UserUnit): boolean => isCore(unit) && parseAddress(device).kind === 'sim';
  const groups = [
    units.filter((unit) => !isApart(unit)),
    ...units.filter(isApart).map((core) => [core]),
  ];
  const holding = groups.filter((group) => group.some(({ name }) => name === wanted));
  return (holding.length > 0 ? holding : groups).flatMap((group) =>
    group.length > 0 ? [[device, group]] : [],
  );
}

async function testDevice(
  rig: Rig,
  options: TestOptions,
  signal: AbortSignal,
  records: ReportedUnit[],
): Promise<void> {
  const { unit: wanted, seed, cases, duration, json } = options;
  const { preset, rtlHash } = rig.driver.info;
  const names = rig.unitsToTest(wanted);
  for (const name of names) {
    if (signal.aborted) return;
    const isCoreUnit = rig.planOf(name) !== undefined;
    const progress = new Progress(
      duration ? undefined : (cases ?? (isCoreUnit ? undefined : DEFAULT_CASES)),
    );
    const record = await testUnit(rig, name, {
      seed,
      signal,
      extent: duration
        ? { ms: duration / names.length }
        : cases === undefined
          ? undefined
          : { cases },
      explain: (rawFailure) => explain(rig, rawFailure, options.failures),
      onProgress: (done) => {
        progress.update(done, `cases on ${name}`);
      },
    }).finally(() => {
      progress.stop();
    });

    const { unit, family, failed, seconds } = record;
    if (failed > 0) process.exitCode = ExitStatus.Wrong;
    const reported = { ...record, device: rig.device, preset, rtlHash };
    const place = records.push(reported) - 1;
    const failures = record.operations.flatMap(({ failure }) => failure ?? []);
    if (json) printJson({ unit, family, cases: record.cases, failed, preset, seed, failures });
    else
      console.log(
        `${failed > 0 ? 'FAIL' : 'ok  '} ${unit} (preset ${preset}): ${record.cases} cases, ${failed} failed, seed ${seed}, ${formatNumber(seconds)} s`,
      );
    for (const { message } of failures) (json ? console.error : console.log)(message);

    const { board, userUnits: units } = rig;
    const emulable = board !== undefined || units.length > 0 || PRESET_NAMES.includes(preset);
    const emulator = { device: `sim?preset=${encodeURIComponent(preset)}`, units, board };
    if (options.html && emulable && !isCoreUnit)
      records[place] = { ...reported, timelines: await recordTimelines(emulator, name) };
  }
}

function junitSuite({ unit, preset, seconds, operations }: ReportedUnit): JunitSuite {
  const cases = operations
    .filter((record) => record.cases > 0)
    .map((record) => ({
      name: record.op,
      seconds: record.seconds,
      failure: record.failure?.message,
    }));
  return { name: `${preset}.${unit}`, seconds, cases };
}

/** A failing suite for a run that ended early, whose report would otherwise read as a pass. */
function unfinishedSuite(failure: string | undefined): JunitSuite[] {
  const cases = [{ name: 'the rest of the run', seconds: 0, failure }];
  return failure === undefined ? [] : [{ name: 'longhand', seconds: 0, cases }];
}
