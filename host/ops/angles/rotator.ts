import {
  digitsOfHex,
  joined,
  WordCode,
  type Command,
} from '../../../firmware-rtl/units/lib/cordic/codec.js';
import { LonghandError } from '../../../protocol/errors.js';
import { CordicOperation } from '../../../protocol/messages.js';
import { WIDEST_CORDIC } from '../../../protocol/rotations.js';
import type { CallOptions } from '../../connection/abort.js';
import type { Connection } from '../../connection/connection.js';
import type { Measured } from '../../connection/job.js';
import type { UnitQueue } from '../../connection/unit-queue.js';

/** Addresses 0 and 1 are any job's to use, so a function need not wait for a matrix to finish. */
export const SCRATCH_WORDS = 2;

/** A job's commands stay well below the longest operand. */
const MAX_JOB_BYTES = 2 ** 18;

/** A device's CORDIC unit: the first that takes fixed-point words of any size. */
export class Rotator {
  readonly code: WordCode;
  readonly width: number;
  /** Words of memory beyond the scratch ones. */
  readonly capacity: number;
  readonly #unit: UnitQueue;

  constructor(
    private readonly connection: Connection,
    precision = 1,
  ) {
    if (connection.failure) throw connection.failure;
    const units = connection.units.filter(
      ({ info: { family, parameters } }) =>
        family === 'cordic' && parameters.normalises && !parameters.exponentBits,
    );
    const unit = units.find(({ info }) => (info.parameters.width ?? 0) >= precision);
    if (!unit) throw unserved(connection.info.preset, units, precision);
    this.#unit = unit;
    this.code = new WordCode(unit.info);
    this.width = unit.info.parameters.width ?? 0;
    this.capacity = (unit.info.parameters.memoryWords ?? 0) - SCRATCH_WORDS;
  }

  /** Runs the commands in order, and gives all their result words. */
  async run(commands: readonly Command[], options?: CallOptions): Promise<Measured<bigint[]>> {
    const jobs = await Promise.all(inJobs(commands).map((job) => this.#runJob(job, options)));
    return {
      value: jobs.flatMap(({ value }) => value),
      cycles: jobs.reduce((sum, { cycles }) => sum + cycles, 0),
    };
  }

  /** Commands in vectoring mode that give the angle of (x, y), from -pi/2 to pi/2. */
  vectorise(x: bigint, y: bigint): Command {
    return joined([this.code.load(0, [x, y]), this.code.givens({ at: 0, count: 1 }, 1)]);
  }

  #runJob(
    { hex, resultWords, maxCycles }: Command,
    options?: CallOptions,
  ): Promise<Measured<bigint[]>> {
    const parts: Uint8Array[] = [];
    return this.connection.execute(
      this.#unit,
      {
        operation: CordicOperation.CORDIC_ROWS,
        precision: 0,
        x: digitsOfHex(hex),
        y: digitsOfHex(''),
        maxCycles,
      },
      {
        push: (digits) => parts.push(new Uint8Array(digits)),
        finish: () => this.code.wordsOf(Buffer.concat(parts), resultWords),
      },
      options,
    );
  }
}

function inJobs(commands: readonly Command[]): Command[] {
  const jobs: Command[][] = [];
  let bytes = Infinity;
  for (const command of commands) {
    bytes += command.hex.length / 2;
    if (bytes > MAX_JOB_BYTES) {
      jobs.push([]);
      bytes = command.hex.length / 2;
    }
    jobs.at(-1)?.push(command);
  }
  return jobs.map(joined);
}

function unserved(preset: string, units: readonly UnitQueue[], precision: number): LonghandError {
  const widest = Math.max(...units.map(({ info }) => info.parameters.width ?? 0));
  const has =
    units.length > 0
      ? `serves angles and lengths of up to ${widest} bits, not ${precision}`
      : 'has no CORDIC unit';
  const advice =
    precision > WIDEST_CORDIC
      ? `no preset serves more than ${WIDEST_CORDIC}`
      : `the preset "${precision > 64 ? 'cordic256' : 'default'}" would serve it`;
  return new LonghandError('UNSUPPORTED', `the preset "${preset}" ${has}; ${advice}`);
}
