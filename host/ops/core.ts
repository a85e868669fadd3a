// Work on a user's core: bursts, single cases and accesses on its bus.
import { breachOf } from '../../firmware-rtl/units/user/core/breaches.js';
import {
  BURST_OPERATION,
  jobOfBurst,
  type Burst,
  type BurstJob,
  type BurstOptions,
} from '../../firmware-rtl/units/user/core/burst.js';
import type { Access } from '../../firmware-rtl/units/user/core/bus-ports.js';
import { checkedInputs } from '../../firmware-rtl/units/user/core/cases.js';
import {
  maxResultWords,
  outcomeOf,
  outputsOf,
  type Outcome,
} from '../../firmware-rtl/units/user/core/outcome.js';
import type { CorePlan } from '../../firmware-rtl/units/user/core/plan.js';
import { toBits } from '../../firmware-rtl/units/user/core/value-bits.js';
import type { Values, ValueTypes } from '../../firmware-rtl/units/user/core/value-types.js';
import type { Digits } from '../../protocol/digits.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { formatInteger } from '../../protocol/integer-text.js';
import { LENGTH_BITS } from '../../protocol/messages.js';
import type { CallOptions } from '../connection/abort.js';
import type { Connection } from '../connection/connection.js';

const NO_DIGITS = new Float64Array(0);
const AXI_RESPONSES = ['OKAY', 'EXOKAY', 'SLVERR', 'DECERR'];

/** Runs a burst. The outcome comes with the job that was sent. */
export async function runBurst(
  connection: Connection,
  plan: CorePlan,
  burst: Burst,
  options: BurstOptions & CallOptions = {},
): Promise<Outcome & { readonly sent: BurstJob }> {
  const sent = jobOfBurst(plan, burst, options);
  const { words, maxCycles } = sent;
  if (words.length >= 2 ** LENGTH_BITS)
    throw invalidArgument(
      `a burst of ${plan.name} has ${words.length} words, and at most 2^${LENGTH_BITS} - 1 fit a job`,
    );
  const chunks: Digits[] = [];
  const limit = maxResultWords(plan);
  let count = 0;
  const reader = {
    push(digits: Digits): void {
      chunks.push(digits);
      if ((count += digits.length) > limit) throw new RangeError('a burst gave endless words');
    },
    finish(): Outcome {
      const all = new Float64Array(count);
      chunks.reduce((at, chunk) => (all.set(chunk, at), at + chunk.length), 0);
      return outcomeOf(plan, all);
    },
  };
  const job = { operation: BURST_OPERATION, precision: 0, x: words, y: NO_DIGITS, maxCycles };
  const { value } = await connection.execute(connection.unitNamed(plan.name), job, reader, options);
  return { ...value, sent };
}

/** A read, or with `written` a write, as a case. */
export function accessOf(
  plan: CorePlan,
  address: unknown,
  written?: { data: unknown; strobes?: unknown },
): Access {
  const { dataBits = 8, hasStrobes } = plan.bus ?? {};
  const all = BigInt.asUintN(dataBits / 8, -1n);
  const { data, strobes = all } = written ?? { data: 0n };
  const given = { write: written !== undefined, address, data, strobes };
  const access = checkedInputs(plan, given, 'an access') as Access;
  if (hasStrobes || access.strobes === all) return access;
  throw invalidArgument(`${plan.name} has no byte strobes, so it writes whole words`);
}

export function showAccess({ write, address, data, strobes }: Access, { bus }: CorePlan): string {
  if (!write) return `read(${formatInteger(address)})`;
  const isWhole = strobes === BigInt.asUintN(Number(bus?.dataBits) / 8, -1n);
  const partly = isWhole ? '' : `, strobes ${formatInteger(strobes)}`;
  return `write(${formatInteger(address)}, ${formatInteger(data)}${partly})`;
}

export function responseName({ protocol }: CorePlan, response: bigint): string {
  return (protocol.kind === 'request' ? ['ack', 'err'] : AXI_RESPONSES)[Number(response)] ?? '';
}

/** Throws `REFUSED` if the core answered an access with an error. */
export function checkResponse(plan: CorePlan, access: Access, { response }: Partial<Values>): void {
  if (response === 0n) return;
  const message = `${plan.name} answered ${showAccess(access, plan)} with ${responseName(plan, response as bigint)}`;
  throw new LonghandError('REFUSED', message);
}

/** Values as a list of integers: a float as its bits, and a packet as its bytes. */
export function integersOf(types: ValueTypes, values: Partial<Values>): bigint[] {
  return Object.entries(types).flatMap(([key, type]) => {
    const value = values[key];
    if (value === undefined) return [];
    if (value instanceof Uint8Array) return Array.from(value, BigInt);
    return type.kind === 'float' ? toBits(type, value) : (value as bigint);
  });
}

async function runCase(
  connection: Connection,
  plan: CorePlan,
  inputs: Values,
  options?: CallOptions,
): Promise<Values> {
  const burst = { seed: 1, cases: [inputs] };
  const outcome = await runBurst(connection, plan, burst, options);
  const breach = breachOf(plan, burst, outcome);
  if (breach) throw new LonghandError('CONTRACT_VIOLATION', `${plan.name}: ${breach.text}`);
  return outputsOf(plan, burst.cases, outcome)[0] as Values;
}

/** `call` on a core. `wanted` is its name, or on a bus `name.read` or `name.write`. */
export async function callCore(
  connection: Connection,
  plan: CorePlan,
  wanted: string,
  args: unknown,
  options?: CallOptions,
): Promise<Values | bigint[]> {
  const { name, bus, inputs, outputs } = plan;
  const known = bus ? [`${name}.read`, `${name}.write`] : [name];
  if (!known.includes(wanted))
    throw invalidArgument(
      `there is no operation ${JSON.stringify(wanted)}; there is ${known.join(', ')}`,
    );
  if (bus) {
    const isRead = wanted === known[0];
    const list: unknown[] = Array.isArray(args) ? args : [];
    if (!(isRead ? [1] : [2, 3]).includes(list.length))
      throw invalidArgument(
        `${wanted} needs [address${isRead ? '' : ', data], or [address, data, strobes'}]`,
      );
    const access = accessOf(
      plan,
      list[0],
      isRead ? undefined : { data: list[1], strobes: list[2] },
    );
    const answer = await runCase(connection, plan, access, options);
    checkResponse(plan, access, answer);
    return isRead ? [answer.readData as bigint] : [];
  }
  const isList = Array.isArray(args);
  if (isList && Object.values({ ...inputs, ...outputs }).some(({ kind }) => kind !== 'integer'))
    throw invalidArgument(`${name} has floats or packets, so it takes its inputs by name`);
  const results = await runCase(connection, plan, checkedInputs(plan, args), options);
  return isList ? integersOf(outputs, results) : results;
}
