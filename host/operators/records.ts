import type { RecordUnit } from '../../firmware-rtl/units/lib/frame/rtl.js';
import {
  kindOf,
  OPERATOR_KINDS,
  operatorUnit,
  type OperatorConfig,
} from '../../firmware-rtl/units/operators.js';
import type { Digits } from '../../protocol/digits.js';
import { inGroups } from '../../protocol/groups.js';
import { fromDigits, toDigits } from '../../protocol/packing.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { Connection } from '../connection/connection.js';
import type { CallOptions, Measured } from '../connection/job.js';
import type { UnitQueue } from '../connection/unit-queue.js';

/** A job for a unit behind lh_record_port. */
export interface Question {
  readonly code?: number;
  readonly setting?: bigint;
  readonly beats?: readonly number[];
}

export interface Answer {
  readonly beats: number[];
  readonly tail: bigint;
}

const generated = new Map<string, RecordUnit>();

/** The design of one of our own units, from the name and the sizes that a device reports. */
export function operatorOf({ name, family, parameters }: UnitInfo): RecordUnit | undefined {
  if (
    !OPERATOR_KINDS.includes(kindOf(name)) ||
    !name.startsWith(`${family}_`) ||
    parameters.fingerprint
  )
    return undefined;
  const config = { ...parameters, name } as OperatorConfig;
  const key = JSON.stringify(config);
  const unit = generated.get(key) ?? operatorUnit(config);
  generated.set(key, unit);
  return unit;
}

export function recordJob(unit: RecordUnit, { code = 1, setting = 0n, beats = [] }: Question) {
  const { recordBeats, settingBeats, summed } = unit.shape;
  const records = beats.length / recordBeats || 1;
  return {
    operation: code,
    precision: 0,
    x: Float64Array.from(beats),
    y: settingBeats > 0 ? toDigits(setting, unit.operandBits, settingBeats) : new Float64Array(),
    maxCycles: unit.maxCycles(records),
    answers: summed ? 1 : records,
  };
}

export function answersOf(
  { shape, resultBits }: RecordUnit,
  digits: ArrayLike<number>,
  count: number,
): Answer[] {
  const length = shape.digitBeats + shape.tailBeats;
  if (digits.length !== count * length)
    throw new Error(`${digits.length} digits came back, not ${count * length}`);
  return inGroups(Array.from(digits), length).map((answer) => ({
    beats: answer.slice(0, shape.digitBeats),
    tail: fromDigits(Float64Array.from(answer.slice(shape.digitBeats)), resultBits),
  }));
}

export function ask(
  connection: Connection,
  queue: UnitQueue,
  unit: RecordUnit,
  question: Question,
  options?: CallOptions,
): Promise<Measured<Answer[]>> {
  const { answers, ...job } = recordJob(unit, question);
  const digits: number[] = [];
  const reader = {
    push: (part: Digits) => digits.push(...part),
    finish: () => answersOf(unit, digits, answers),
  };
  return connection.execute(queue, job, reader, options);
}

/** Values side by side in two's complement, the first highest. */
export function joinWords(values: readonly bigint[], bits: number): bigint {
  return values.reduce((all, value) => (all << BigInt(bits)) | BigInt.asUintN(bits, value), 0n);
}

export function splitWords(all: bigint, bits: number, count: number): bigint[] {
  return Array.from({ length: count }, (_, index) =>
    BigInt.asIntN(bits, all >> BigInt(bits * (count - 1 - index))),
  );
}
