import {
  ASSUMED_MAX_CYCLES,
  jobOf,
  layOut,
  resultsOf,
} from '../../firmware-rtl/units/lib/codec.js';
import {
  offeredOperations,
  qualified,
  type JobLayout,
  type OperationCodec,
} from '../../firmware-rtl/units/lib/operation.js';
import { isCoreCodec, planOn } from '../../firmware-rtl/units/user/core/core-codec.js';
import type { Values } from '../../firmware-rtl/units/user/core/value-types.js';
import type { Digits } from '../../protocol/digits.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { CallOptions } from '../connection/abort.js';
import type { Connection } from '../connection/connection.js';
import type { UnitQueue } from '../connection/unit-queue.js';
import { callCore } from './core.js';

/** A layout's job, and a reader that cancels it if its result digits never end. */
export function jobWithReader(layout: JobLayout, code: number, unit: UnitInfo) {
  const { x, y, precision } = jobOf(layout, unit);
  const maxDigits =
    1024 + 4 * Math.max(x.length + y.length + precision, ...(layout.resultLengths ?? []));
  const codes: number[] = [];
  const push = (digits: Digits): void => {
    if (codes.push(...digits) <= maxDigits) return;
    const message = `it never finishes: ${maxDigits} result digits came with no z_last_o`;
    throw new LonghandError('CONTRACT_VIOLATION', message);
  };
  const maxCycles = 2 * (layout.maxCycles ?? ASSUMED_MAX_CYCLES);
  return {
    job: { operation: code, x, y, precision, maxCycles },
    reader: { codes, push, finish: () => Float64Array.from(codes) },
  };
}

function operationsOf(connection: Connection, unit: UnitInfo): [string, OperationCodec][] {
  return offeredOperations(connection.codecOf(unit)?.operations(unit) ?? {}, unit);
}

/** The only unit that has an operation of this name, unless a unit has the name itself. */
function holderOf(connection: Connection, wanted: string): string | undefined {
  const { units } = connection.info;
  if (units.some(({ name }) => name === wanted.split('.')[0])) return undefined;
  const holding = units.filter((unit) =>
    operationsOf(connection, unit).some(([op]) => op === wanted),
  );
  const names = [...new Set(holding.map(({ name }) => name))];
  if (names.length < 2) return names[0];
  const choices = names.map((name) => qualified(name, wanted)).join(' or ');
  throw invalidArgument(`several units have an operation ${wanted}; write ${choices}`);
}

/** The unit and the operation that `unit.operation` stands for, or either name alone if that is enough. */
function find(
  connection: Connection,
  wanted: string,
): { queue: UnitQueue; operation: OperationCodec } {
  const [name = ''] = wanted.split('.');
  const queue = connection.unitNamed(holderOf(connection, wanted) ?? name);
  const operations = operationsOf(connection, queue.info);
  const fullName = (op: string): string => (op.split('.')[0] === name ? op : qualified(name, op));
  const [, operation] =
    operations.find(([op]) => wanted === op || wanted === qualified(name, op)) ??
    (wanted === name && operations.length === 1 ? operations[0] : undefined) ??
    [];
  if (operation) return { queue, operation };
  const known = operations.map(([op]) => fullName(op)).join(', ');
  if (known)
    throw invalidArgument(`there is no operation ${JSON.stringify(wanted)}; there is ${known}`);
  throw invalidArgument(
    connection.codecOf(queue.info)
      ? `${name} is not a unit that call() runs; a floating one takes evaluate()`
      : `nothing describes the unit ${name}; pass its description to open, as in { units: [description] }`,
  );
}

/** Runs one operation of any unit, through the unit's codec. */
export async function call(
  connection: Connection,
  name: unknown,
  args: unknown,
  options?: CallOptions,
): Promise<bigint[] | Values> {
  const unit = connection.info.units.find((each) => each.name === String(name).split('.')[0]);
  const codec = unit && connection.codecOf(unit);
  if (codec && isCoreCodec(codec))
    return callCore(connection, planOn(codec.plan, unit), String(name), args, options);
  const { queue, operation } = find(connection, String(name));
  const { info } = queue;
  const layout = layOut(String(name), operation, args as bigint[], info);
  const { job, reader } = jobWithReader(layout, operation.code ?? 1, info);
  const format = {
    resultBits: info.resultBits,
    signed: connection.codecOf(info)?.signedDigits ?? false,
  };
  const finish = (): bigint[] => resultsOf(reader.finish(), format, layout);
  return (await connection.execute(queue, job, { ...reader, finish }, options)).value;
}
