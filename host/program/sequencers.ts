import { engineOf } from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import type { Digits } from '../../protocol/digits.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import {
  encodeInstructions,
  Opcode,
  REGISTERS,
  Status,
  type Instruction,
} from '../../protocol/instructions.js';
import { VlpOperation } from '../../protocol/messages.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { CallOptions } from '../connection/abort.js';
import type { Connection } from '../connection/connection.js';
import type { Measured } from '../connection/job.js';
import type { UnitQueue } from '../connection/unit-queue.js';
import { guardOperators } from '../numbers/coercion.js';
import { Float } from '../numbers/float.js';
import { assemble, declare, wordsOf } from './assemble.js';
import type { Code } from './compile.js';
import { cycleLimit } from './cost.js';
import {
  fitted,
  programFailure,
  type InputTypes,
  type Outputs,
  type Program,
  type Results,
} from './program.js';
import { RegisterFile, type Place, type Resident } from './resident.js';
import { nominalType, type ValueType, type VirtualRegister } from './steps.js';
import { checkType } from './values.js';
import { encodeValues, OutputReader, type Tagged } from './wire-values.js';

interface ProgramJob {
  readonly x: Digits;
  readonly y: Digits;
  readonly maxCycles: number;
}

const RESIDENT_GUARD = {
  name: 'a resident value',
  advice: 'fetch it with read(), or pass it to run',
};

/** A program and its inputs as one job's digits. */
export function programJob(
  program: Code,
  inputs: Readonly<Record<string, unknown>>,
  unit: UnitInfo,
  free = { registers: REGISTERS, words: unit.parameters.registerWords ?? 0 },
  resident: ReadonlyMap<VirtualRegister, number> = new Map(),
): ProgramJob {
  const values = new Map(program.constants);
  for (const [name, vreg] of program.inputs)
    if (!resident.has(vreg)) values.set(vreg, fitted(`the input "${name}"`, inputs[name], vreg));
  const { maxOperandBits, lanes } = engineOf(unit);
  const instructions = assemble(program.steps, [...values.keys()], resident, {
    ...free,
    maxOperandBits,
  });
  return {
    x: encodeInstructions(instructions),
    y: encodeValues([...values.values()]),
    maxCycles: cycleLimit(program.work, lanes),
  };
}

/** Runs programs on a device's program sequencers. Resident values all live on the first, so that any can meet. */
class Sequencers {
  readonly #home: UnitQueue;
  readonly #file: RegisterFile;

  constructor(private readonly connection: Connection) {
    const home = connection.units.find(
      ({ info }) => info.family === 'vlp' && info.parameters.registerWords,
    );
    if (!home)
      throw new LonghandError(
        'UNSUPPORTED',
        `the preset "${connection.info.preset}" has no sequencer, which floats, modpow and programs need`,
      );
    this.#home = home;
    this.#file = new RegisterFile(home.info.parameters.registerWords ?? 0);
  }

  async run<I extends InputTypes, O extends Outputs>(
    program: Program<I, O>,
    inputs: Readonly<Record<string, unknown>>,
    options?: CallOptions,
  ): Promise<Measured<Results<O>>> {
    const named = new Map<string, Place>();
    for (const [name, vreg] of program.inputs) {
      const input = inputs[name];
      if (isResident(input))
        named.set(name, this.#placeFor(`the input "${name}"`, input, nominalType(vreg)));
    }
    const code = program.codeFor([...named.keys()].filter((name) => named.get(name)?.outgrown));
    const places = new Map<VirtualRegister, Place>();
    for (const [name, vreg] of code.inputs) {
      const place = named.get(name);
      if (place) places.set(vreg, place);
    }
    if (new Set(places.values()).size < places.size)
      throw invalidArgument('one resident value cannot be two inputs');

    const unit = places.size > 0 ? this.#home : this.connection.unit('vlp');
    const registers = new Map([...places].map(([vreg, { register }]) => [vreg, register]));
    const job = programJob(
      code,
      inputs,
      unit.info,
      unit === this.#home ? this.#file.free : undefined,
      registers,
    );
    const written = [...places].filter(([vreg]) =>
      code.steps.some((step) => 'target' in step && step.target === vreg),
    );
    for (const [vreg, place] of written) place.outgrown ||= vreg.bits > place.type.bits;
    const { value, cycles } = await this.#execute(
      unit,
      job,
      [...places.values()],
      written.map(([, place]) => place),
      options,
    );
    return { value: program.results(value), cycles };
  }

  async store<T extends ValueType>(
    type: T,
    value: unknown,
    options?: CallOptions,
  ): Promise<Resident<T>> {
    const initial = fitted('the value', value, checkType('a resident value', type));
    const transfer = (
      instructions: Instruction[],
      values: Float[],
      place: Place,
      callOptions?: CallOptions,
    ): Promise<Measured<Tagged[]>> => {
      const job = {
        x: encodeInstructions([...instructions, { opcode: Opcode.Halt }]),
        y: encodeValues(values),
        maxCycles: 1000 + 4 * wordsOf(type),
      };
      return this.#execute(this.#home, job, [place], [], callOptions);
    };
    const resident: Resident<T> = {
      type,
      read: async () => {
        const place = this.#placeFor('the value', resident, type);
        const [output] = (await transfer([{ opcode: Opcode.Output, a: place.register }], [], place))
          .value;
        if (!output)
          throw new LonghandError('PROTOCOL_ERROR', 'the device did not return the value');
        return (
          type.type === 'int' ? new Float(output.value).toBigInt() : new Float(output.value)
        ) as Awaited<ReturnType<Resident<T>['read']>>;
      },
      free: () => {
        this.#file.places.delete(resident);
      },
    };
    guardOperators(resident, RESIDENT_GUARD);
    const place = this.#file.reserve(resident, type);
    try {
      await transfer(
        [
          declare(place.register, place.base, wordsOf(type)),
          { opcode: Opcode.Input, target: place.register },
        ],
        [initial],
        place,
        options,
      );
    } catch (error) {
      resident.free();
      throw error;
    }
    return resident;
  }

  #placeFor(role: string, resident: object, { type, bits }: ValueType): Place {
    const place = this.#file.places.get(resident);
    if (!place) throw invalidArgument(`${role} has been freed, or lives on another device`);
    if (place.type.type !== type || place.type.bits !== bits) {
      throw invalidArgument(
        `${role} is ${type}(${bits}), but the resident value is ${place.type.type}(${place.type.bits})`,
      );
    }
    return place;
  }

  async #execute(
    unit: UnitQueue,
    job: ProgramJob,
    read: readonly Place[],
    written: readonly Place[],
    options?: CallOptions,
  ): Promise<Measured<Tagged[]>> {
    const outputs = new OutputReader();
    const checkValid = (): void => {
      if (read.some(({ invalidated }) => invalidated))
        throw invalidArgument(
          'a resident value was lost when a program that sets it failed or was aborted; store it again',
        );
    };
    checkValid();
    try {
      const { value: status, cycles } = await this.connection.execute(
        unit,
        { ...job, operation: VlpOperation.VLP_EXECUTE, precision: 0 },
        outputs,
        options,
      );
      // A program that was ahead of this one in the queue may have failed since the first check.
      checkValid();
      if (status !== Status.Done) throw programFailure(status);
      return { value: outputs.values, cycles };
    } catch (error) {
      for (const place of written) place.invalidated = true;
      throw error;
    }
  }
}

const sequencers = new WeakMap<Connection, Sequencers>();

export function sequencersOf(connection: Connection): Sequencers {
  if (connection.failure) throw connection.failure;
  const known = sequencers.get(connection) ?? new Sequencers(connection);
  sequencers.set(connection, known);
  return known;
}

function isResident(value: unknown): value is Resident {
  return typeof value === 'object' && value !== null && 'free' in value && 'read' in value;
}
