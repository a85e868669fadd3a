import { mkdir, readFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { BOARD_NAMES } from '../../firmware-rtl/boards/built-in.js';
import { hashOf } from '../../firmware-rtl/hash.js';
import { writeWholeFile } from '../../firmware-rtl/toolchain/whole-file.js';
import { fileError } from '../../protocol/errors.js';
import { formatInteger, parseInteger } from '../../protocol/integer-text.js';
import { encodingOf } from '../cases/text-lines.js';
import type { SavedScenario } from './cores/saved-scenario.js';
import type { TestCase } from './trial.js';

const FORMAT = 'longhand-replay';
/** A unit's failure is written as version 1, which every release reads. A core's needs version 2. */
const VERSIONS = { unit: 1, core: 2 };

/** A failure, with all that it takes to run it again. */
export interface Replay {
  readonly device: string;
  readonly preset: string;
  /** The hash of the failing unit's RTL. */
  readonly unitHash: string;
  /** Paths of the descriptions of the user's units. */
  readonly unitFiles: readonly string[];
  /** The board's name, or its file's path, if the test was given one. */
  readonly board?: string;
  /** The seed of the power-up noise, if it failed on an emulator. */
  readonly powerUpSeed?: number;
  readonly fault: string;
  /** The jobs to run, in order. More than one only if no single one fails by itself. */
  readonly cases: readonly TestCase[];
  /** Set if the fault is that the result came later than this on-line delay allows. */
  readonly onlineDelay?: number;
  /** In place of cases, if it was a core that failed. */
  readonly core?: SavedScenario;
}

/** Returns the file's path. Its name follows from its content, so no other failure is overwritten. */
export async function saveReplay(folder: string, replay: Replay): Promise<string> {
  const content = {
    format: FORMAT,
    version: replay.core ? VERSIONS.core : VERSIONS.unit,
    ...replay,
    unitFiles: replay.unitFiles.map((path) => relative(folder, path)),
    board: replay.board && isAbsolute(replay.board) ? relative(folder, replay.board) : replay.board,
    cases: replay.cases.map(({ unit, op, args, stallSeed, cancelled }) => ({
      unit,
      op,
      args: args.map(formatInteger),
      stallSeed,
      cancelled,
    })),
    core: replay.core && { ...replay.core, folder: relative(folder, replay.core.folder) },
  };
  const text = `${JSON.stringify(content, null, 2)}\n`;
  const last = replay.cases.at(-1);
  const subject = replay.core?.name ?? `${last?.unit}-${last?.op}`;
  const name = `${subject}-${hashOf([text]).slice(0, 8)}`.replace(/[^\w-]/g, '_');
  const path = join(folder, `${name}.json`);
  await mkdir(folder, { recursive: true });
  await writeWholeFile(path, text);
  return path;
}

export async function loadReplay(path: string): Promise<Replay> {
  try {
    const bytes = await readFile(path);
    const json = new TextDecoder(encodingOf(bytes)).decode(bytes);
    const content = Object(JSON.parse(json)) as Record<string, unknown>;
    if (content.format !== FORMAT) throw new Error('it is not a Longhand replay file');
    if (content.version !== VERSIONS.unit && content.version !== VERSIONS.core) {
      throw new Error(
        `it has version ${JSON.stringify(content.version)}, and this Longhand reads versions ${VERSIONS.unit} and ${VERSIONS.core}`,
      );
    }
    const cases = list(content.cases, 'cases').map((entry): TestCase => {
      const { unit, op, args, stallSeed, cancelled } = Object(entry) as Record<string, unknown>;
      return {
        unit: text(unit, 'unit'),
        op: text(op, 'op'),
        args: list(args, 'args').map((value) => parseInteger(text(value, 'args'))),
        stallSeed: count(stallSeed, 'stallSeed', 255),
        cancelled: cancelled === true,
      };
    });
    const core =
      content.version === VERSIONS.core ? scenario(content.core, dirname(path)) : undefined;
    if (cases.length === 0 && !core?.bursts.length) throw new Error('it holds no cases');
    const board = content.board === undefined ? undefined : text(content.board, 'board');
    return {
      board: board && !BOARD_NAMES.includes(board) ? resolve(dirname(path), board) : board,
      device: text(content.device, 'device'),
      preset: text(content.preset, 'preset'),
      unitHash: text(content.unitHash, 'unitHash'),
      unitFiles: list(content.unitFiles, 'unitFiles').map((file) =>
        resolve(dirname(path), text(file, 'unitFiles')),
      ),
      powerUpSeed: count(content.powerUpSeed, 'powerUpSeed', Number.MAX_SAFE_INTEGER),
      fault: text(content.fault, 'fault'),
      cases,
      core,
      onlineDelay: count(content.onlineDelay, 'onlineDelay', 2 ** 20),
    };
  } catch (cause) {
    throw fileError(`cannot read ${path}`, cause);
  }
}

/** Its values are checked later, against the core's description. */
function scenario(value: unknown, home: string): SavedScenario {
  const { name, folder, description, bursts } = object(value, 'core');
  for (const burst of list(bursts, 'bursts')) {
    for (const each of list(object(burst, 'bursts').cases, 'cases')) {
      const { inputs, expected = {} } = object(each, 'cases');
      for (const values of [object(inputs, 'inputs'), object(expected, 'expected')])
        for (const [port, written] of Object.entries(values)) text(written ?? '', port);
    }
  }
  return {
    name: text(name, 'name'),
    folder: resolve(home, text(folder, 'folder')),
    description: object(description, 'description'),
    bursts: bursts as SavedScenario['bursts'],
  };
}

function text(value: unknown, field: string): string {
  if (typeof value !== 'string') throw new Error(`"${field}" must hold text`);
  return value;
}

function object(value: unknown, field: string): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new Error(`"${field}" must hold an object`);
  return value as Record<string, unknown>;
}

function list(value: unknown, field: string): unknown[] {
  if (!Array.isArray(value)) throw new Error(`"${field}" must be a list`);
  return value;
}

function count(value: unknown, field: string, max: number): number | undefined {
  if (
    value === undefined ||
    (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= max)
  )
    return value;
  throw new Error(`"${field}" must be a whole number from 0 to ${max}`);
}
