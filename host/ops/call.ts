import * as fraction from '../operators/fraction-calls.js';
import * as integer from '../operators/integer-calls.js';
import type { RecordUnit } from '../../firmware-rtl/units/lib/frame/rtl.js';
import { COMPLEX_KINDS, kindOf } from '../../firmware-rtl/units/operators.js';
import { invalidArgument } from '../../protocol/errors.js';
import { rangeFault } from '../../protocol/ranges.js';
import type { Connection } from '../connection/connection.js';
import type { CallOptions } from '../connection/job.js';
import { rangesFor, type Call, type Calls } from '../operators/call.js';
import { ask, operatorOf } from '../operators/records.js';

/** By a unit's kind, less its family. */
const CALLS: Record<string, Calls> = {
  ...Object.fromEntries(
    [...COMPLEX_KINDS, 'multiply_add' as const].map((kind) => [kind, fraction.fixedCalls(kind)]),
  ),
  normalise: fraction.normaliseCalls,
  to_binary: fraction.toBinaryCalls,
  from_binary: fraction.fromBinaryCalls,
  narrow: fraction.narrowCalls,
  fold: fraction.foldCalls,
  fir: fraction.firCalls,
  cma: fraction.eMethodCalls('cma'),
  csp: fraction.eMethodCalls('csp'),
  css: fraction.eMethodCalls('css'),
  recurrence: fraction.recurrenceCalls,
  polynomial: fraction.polynomialCalls,
  rotation: fraction.rotationCalls,
  reconfigurable: integer.reconfigurableCalls,
  three_mac: integer.threeProductCalls,
  selector_mac: integer.fourOperandCalls,
  shift_add_mac: integer.fourOperandCalls,
  sign: integer.fibonacciCalls,
  ones: integer.fibonacciCalls,
  twos: integer.fibonacciCalls,
};

export const shortKindOf = ({ name, family }: RecordUnit): string =>
  kindOf(name).slice(family.length + 1);

export const qualified = (unit: string, op: string): string => (op ? `${unit}.${op}` : unit);

/** A floating unit has none. */
export const callsOf: Calls = (unit) => CALLS[shortKindOf(unit)]?.(unit) ?? {};

export async function callUnit(
  connection: Connection,
  operation: unknown,
  args: readonly bigint[],
  options?: CallOptions,
): Promise<bigint[]> {
  const [name = '', op = ''] = String(operation).split(/\.(.*)/);
  const queue = connection.unitNamed(name);
  const unit = operatorOf(queue.info);
  const calls = new Map(Object.entries(unit ? callsOf(unit) : {}));
  const call = calls.get(op);
  if (!unit || !call) {
    const known = [...calls.keys()].map((each) => qualified(name, each)).join(', ');
    throw invalidArgument(
      known
        ? `there is no operation ${JSON.stringify(operation)}; there is ${known}`
        : `${name} is not a unit that call() runs; a floating one takes evaluate()`,
    );
  }
  checkArguments(qualified(name, op), unit, call, args);
  const question = call.question(args, (_, digits) => digits);
  return call.read((await ask(connection, queue, unit, question, options)).value);
}

function checkArguments(
  op: string,
  { shape }: RecordUnit,
  call: Call,
  args: readonly bigint[],
): void {
  if (!Array.isArray(args) || args.some((value) => typeof value !== 'bigint'))
    throw invalidArgument(`the arguments of ${op} must be a list of bigints`);
  const each = call.repeated?.length ?? 0;
  const records = each > 0 ? (args.length - call.args.length) / each : 1;
  const counted = Number.isInteger(records) && records >= 1 && records <= shape.mostRecords;
  if (!counted || args.length !== call.args.length + records * each) {
    const more = each > 0 ? `, and then ${each} for each of 1 to ${shape.mostRecords} records` : '';
    throw invalidArgument(`${op} needs ${call.args.length} arguments${more}; got ${args.length}`);
  }
  const fault = rangeFault(op, args, rangesFor(call, records));
  if (fault) throw invalidArgument(fault);
}
