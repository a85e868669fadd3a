// A checked description, in the terms of the bench: every handshake is some channels of beats.
import type { CoreDescription } from './description.js';
import type { Signal } from './signals.js';
import type { ValueType, ValueTypes } from './value-types.js';

/** One value in a beat. */
export interface Field {
  /** Its name among the inputs or the outputs. */
  readonly key: string;
  readonly type: ValueType;
  readonly bits: number;
  /** A bus may lack the port. It then reads as zero. */
  readonly signal?: Signal;
}

export interface Packets {
  readonly bytesPerBeat: number;
  readonly last: Signal;
  readonly keep?: Signal;
}

/** A source of inputs or a sink of outputs. A beat is `last`, `keep` and the fields, from the top. */
export interface Channel {
  readonly fields: readonly Field[];
  readonly packets?: Packets;
  readonly valid?: Signal;
  readonly ready?: Signal;
  readonly onSecondClock?: boolean;
  /** The bench's half of the handshake is raised only while the core's half is high. */
  readonly isGated?: boolean;
  /** On a bus: it takes part only in writes (1), or only in reads (0). */
  readonly onlyIfWrite?: bigint;
}

export interface PipelineProtocol {
  readonly kind: 'pipeline';
  readonly latency?: number;
  readonly validIn?: Signal;
  readonly validOut?: Signal;
  readonly enable?: Signal;
}

/** One thing at a time: start and done, or a Wishbone cycle. */
export interface RequestProtocol {
  readonly kind: 'request';
  readonly start: Signal;
  /** Any of these ends the request. */
  readonly done: readonly Signal[];
  readonly ready?: Signal;
  readonly holds: boolean;
  readonly cyc?: Signal;
  readonly stall?: Signal;
}

/** What a handshake makes of a core's ports. */
export interface Ports {
  readonly protocol: { readonly kind: 'channels' } | PipelineProtocol | RequestProtocol;
  readonly inputs: ValueTypes;
  readonly outputs: ValueTypes;
  readonly sources: readonly Channel[];
  readonly sinks: readonly Channel[];
  readonly bus?: { readonly dataBits: number; readonly hasStrobes: boolean };
}

export interface BufferedChannel extends Channel {
  readonly bits: number;
  /** Of its RAM, which holds one beat fewer. */
  readonly depth: number;
}

export interface Domain {
  readonly clock: Signal;
  /** Inverted if it is active low. */
  readonly reset?: Signal;
}

export interface CorePlan extends Ports {
  readonly name: string;
  readonly description: CoreDescription;
  /** The folder that relative paths start from. */
  readonly base: string;
  readonly domains: readonly Domain[];
  /** With two clocks at a fixed ratio: half a period of each, in the bench's cycles. */
  readonly halves?: readonly [number, number];
  /** The shortest reset. A core with none has no such figure. */
  readonly resetCycles?: number;
  readonly timeoutCycles: number;
  readonly ties: readonly { readonly signal: Signal; readonly value: bigint }[];
  readonly sources: readonly BufferedChannel[];
  readonly sinks: readonly BufferedChannel[];
  /** The depth of each channel that needs no more for its packets. The device reports its own. */
  readonly bufferBeats: number;
  /** A hash of all else that decides a job's layout. The device reports it too. */
  readonly layoutHash: number;
}

/** What `defineCore` returns. It serves wherever a unit does. */
export interface Core {
  /** What reports and `call` know it by. */
  readonly name: string;
  /** The file that describes it, as a URL, if that is known. */
  readonly definedIn?: string;
  /** @internal */
  readonly plan: CorePlan;
}

/** The family that a device reports for every core. */
export const CORE_FAMILY = 'core';

export function isCore(unit: object): unit is Core {
  return 'plan' in unit;
}

/** What messages call a channel: its ports. */
export function channelName({ fields, valid }: Channel): string {
  const ports = fields.flatMap(({ signal }) => signal?.text ?? []);
  return ports.length > 0 ? ports.join(', ') : (valid?.text ?? '');
}
