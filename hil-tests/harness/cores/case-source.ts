// The cases of each generated burst.
import { beatsOf } from '../../../firmware-rtl/units/user/core/burst.js';
import { wordsFor } from '../../../firmware-rtl/units/user/core/buffers.js';
import { checkedInputs, unsendable } from '../../../firmware-rtl/units/user/core/cases.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import { registerMasks } from '../../../firmware-rtl/units/user/core/registers.js';
import type { Values, ValueTypes } from '../../../firmware-rtl/units/user/core/value-types.js';
import { LonghandError } from '../../../protocol/errors.js';
import { LENGTH_BITS } from '../../../protocol/messages.js';
import { RandomWords } from '../../../protocol/random-words.js';
import { inputGenerator } from '../values/generate.js';
import type { Expected, Model } from './model.js';

export interface Cases {
  readonly cases: Values[];
  readonly expected: Expected[];
}

/** Gives from one to `count` cases that fit the bench together. */
export type CaseSource = (count: number) => Cases;

const MAX_REJECTED = 100_000;

export function caseSource(plan: CorePlan, model: Model, seed: number): CaseSource {
  return plan.bus ? accessSource(plan, model, seed) : streamSource(plan, model, seed);
}

/** The most cases that a burst can have. */
export function capacityOf({ sources, sinks }: CorePlan): number {
  const caseWords = sources.reduce((sum, { bits }) => sum + wordsFor(bits), 0);
  const fitJob = Math.floor(2 ** (LENGTH_BITS - 1) / caseWords);
  return Math.min(fitJob, ...[...sources, ...sinks].map(({ depth }) => depth - 1));
}

/** Whether the core may be given these inputs, each of which is of its type. */
export function isAllowed(plan: CorePlan, inputs: Values): boolean {
  return !unsendable(plan, inputs) && (plan.description.assume?.(inputs) ?? true);
}

/** Says, for each further case, whether the bench still has room for its packets. */
export function packetRoom({
  sources,
  sinks,
}: CorePlan): (inputs: Values, expected: Expected) => boolean {
  const channels = [...sources, ...sinks].flatMap((channel, index) =>
    channel.packets ? { channel, isSink: index >= sources.length, room: channel.depth - 1 } : [],
  );
  return (inputs, { outputs }) => {
    for (const each of channels)
      each.room -= beatsOf(each.channel, each.isSink ? outputs : inputs, each.isSink);
    return channels.every(({ room }) => room >= 0);
  };
}

function streamSource(plan: CorePlan, model: Model, seed: number): CaseSource {
  const corners = (plan.description.corners ?? [])
    .map((corner) => checkedInputs(plan, corner))
    .reverse();
  const generate = inWholeBeats(plan, inputGenerator(plan.inputs, String(seed)));
  const next = (): Values => {
    const corner = corners.pop();
    if (corner) return corner;
    for (let tries = 0; tries < MAX_REJECTED; tries++) {
      const inputs = generate();
      if (isAllowed(plan, inputs)) return inputs;
    }
    const message = `${plan.name} accepts none of ${MAX_REJECTED} generated cases; narrow its types, or widen its assume`;
    throw new LonghandError('INVALID_CONFIG', message);
  };
  let spare: Values | undefined;
  return (count) => {
    const burst: Cases = { cases: [], expected: [] };
    const fits = packetRoom(plan);
    while (burst.cases.length < count) {
      const inputs = spare ?? next();
      const expected = model.expect(inputs);
      spare = fits(inputs, expected) ? undefined : inputs;
      if (spare) break;
      burst.cases.push(inputs);
      burst.expected.push(expected);
    }
    return burst;
  };
}

/** With no `keep`, a packet is cut, or else repeated, to a whole number of beats. */
function inWholeBeats({ sources }: CorePlan, generate: () => Values): () => Values {
  return sources.reduce((inner, { packets, fields: [field] }) => {
    if (!packets || packets.keep || packets.bytesPerBeat === 1 || field?.type.kind !== 'bytes')
      return inner;
    const [key, type, beat] = [field.key, field.type, packets.bytesPerBeat];
    const shortest = beat * Math.ceil(type.least / beat);
    if (shortest > (type.most ?? shortest))
      throw new LonghandError(
        'INVALID_CONFIG',
        `no length of ${key} is a multiple of ${beat}; give its channel a keep`,
      );
    return () => {
      const inputs = inner();
      const packet = inputs[key] as Uint8Array;
      const length = Math.max(shortest, packet.length - (packet.length % beat));
      return {
        ...inputs,
        [key]: Uint8Array.from({ length }, (_, at) => packet[at % packet.length] ?? 0),
      };
    };
  }, generate);
}

function accessSource(plan: CorePlan, model: Model, seed: number): CaseSource {
  const { name, description, inputs, bus } = plan;
  const addresses = [...registerMasks(description.registers ?? [], plan).keys()];
  if (addresses.length === 0) {
    const message = `${name} has no cases to generate: list its registers in its description, or test it with fpga.read and fpga.write in vitest`;
    throw new LonghandError('INVALID_CONFIG', message);
  }
  const random = new RandomWords(`${seed} accesses`);
  const payloads = inputGenerator(
    { data: inputs.data, strobes: inputs.strobes } as ValueTypes,
    String(seed),
  );
  const allLanes = BigInt.asUintN(Number(bus?.dataBits) / 8, -1n);
  let recent: bigint[] = [];
  return (count) => {
    // AXI leaves the order of a read and a write open, so one burst never has both at one address.
    const isWrite = new Map<bigint, boolean>();
    const writeOdds = random.below(5);
    const cases = Array.from({ length: count }, (): Values => {
      const wantsWrite = random.below(4) < writeOdds;
      const address = random.pick(wantsWrite || recent.length === 0 ? addresses : recent);
      const write = isWrite.get(address) ?? wantsWrite;
      isWrite.set(address, write);
      const { data = 0n, strobes = 0n } = payloads();
      const isPartial = write && bus?.hasStrobes === true && random.below(2) === 0;
      return { write: BigInt(write), address, data, strobes: isPartial ? strobes : allLanes };
    });
    const written = [...isWrite].flatMap(([address, write]) => (write ? address : []));
    recent = [...recent, ...written].slice(-2 * capacityOf(plan));
    return { cases, expected: cases.map((access) => model.expect(access)) };
  };
}
