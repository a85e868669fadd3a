// What a user writes about a core. docs/cores.md is its manual.
import type { BuildInputs } from '../build-inputs.js';
import type {
  BytesType,
  FloatType,
  IntegerType,
  ValueOf,
  ValueType,
  ValueTypes,
} from './value-types.js';

/**
 * A port's name, or some of its bits as `name[31:0]`, counted from the lowest. A handshake's
 * signal may be inverted, as `!full`.
 */
type Signal = string;

export interface CoreReset {
  readonly port: Signal;
  readonly activeLow?: boolean;
  /** The shortest reset that the core must obey. Default 1; 2 for start-done and buses; 8 with two clocks. */
  readonly cycles?: number;
}

export interface SecondClock {
  readonly port: Signal;
  /** The reset of this clock's domain, if it has its own. */
  readonly reset?: Omit<CoreReset, 'cycles'> | Signal;
  /** Its frequency over the first clock's. Default: it changes from burst to burst. */
  readonly ratio?: number;
}

/** A valid/ready channel. It carries inputs or outputs. */
export interface CoreChannel {
  readonly valid: Signal;
  /** Without it, every beat is taken at once. */
  readonly ready?: Signal;
  readonly ports: readonly Signal[];
  /** With this, the channel carries packets, and its one port has the type `bytes`. */
  readonly last?: Signal;
  /** The bytes in a beat of a packet, with the first in the lowest bits. Default 1. */
  readonly bytesPerBeat?: number;
  /** A bit for each of those bytes. Without it, a packet is a whole number of beats. */
  readonly keep?: Signal;
  /** The clock that it belongs to. Default: the first. */
  readonly clock?: Signal;
  /** An output's `ready` is raised only while its `valid` is high, as a "yumi" must be. */
  readonly readyAfterValid?: boolean;
  /** An input's `valid` is raised only while its `ready` is high, as a FIFO's push must be. */
  readonly validAfterReady?: boolean;
}

export interface PipelineHandshake {
  readonly kind: 'pipeline';
  /** Enabled cycles from an input to its output. Give this, or `validIn` and `validOut`, or all three. */
  readonly latency?: number;
  readonly validIn?: Signal;
  readonly validOut?: Signal;
  readonly enable?: Signal;
}

export interface StartDoneHandshake {
  readonly kind: 'start-done';
  /** A pulse. The inputs hold from then until `done`. */
  readonly start: Signal;
  /** A pulse or a level, read from the cycle after `start` on. */
  readonly done: Signal;
  /** `start` comes only after a cycle in which this is high. */
  readonly ready?: Signal;
  /** `start` stays high until `done`, which is read from the first cycle on. */
  readonly holdStart?: boolean;
}

interface BusSizes {
  readonly addressBits: number;
  /** A multiple of 8. Default 32. */
  readonly dataBits?: number;
}

export interface Axi4LiteHandshake extends BusSizes {
  readonly kind: 'axi4-lite';
  /** A port's name is this and then its name in the standard, such as `awvalid`. */
  readonly prefix?: string;
  /** Other names, by the standard's. `wstrb`, `bresp` and `rresp` may be `null`. */
  readonly ports?: Readonly<Record<string, Signal | null>>;
}

export interface WishboneHandshake extends BusSizes {
  readonly kind: 'wishbone';
  /** With `stall`, cycles are pipelined ones. `datIn` is the core's input. One of `cyc` and `stb` is enough. */
  readonly ports: Readonly<
    Record<'we' | 'adr' | 'datIn' | 'datOut' | 'ack', Signal> &
      Partial<Record<'cyc' | 'stb' | 'sel' | 'err' | 'stall', Signal>>
  >;
}

export type Handshake =
  | { readonly kind: 'combinational' }
  | PipelineHandshake
  | StartDoneHandshake
  | { readonly kind: 'valid-ready'; readonly channels: readonly CoreChannel[] }
  | Axi4LiteHandshake
  | WishboneHandshake;

/** Registers, or a memory, that read back what was written. Generated cases on a bus use these. */
export interface CoreRegisters {
  readonly address: number | bigint;
  /** The bits that read back. Default: all. */
  readonly mask?: number | bigint;
  /** How many there are. Default 1. */
  readonly count?: number;
  /** From one's address to the next. Default: the bytes in a word. */
  readonly step?: number;
}

type ValuesOf<T extends ValueTypes> = { readonly [Port in keyof T]: ValueOf<T[Port]> };
type Given<T extends ValueType> = T extends IntegerType
  ? bigint | number | boolean
  : T extends FloatType
    ? number
    : Uint8Array | readonly number[];
type GivenValues<T extends ValueTypes> = { readonly [Port in keyof T]: Given<T[Port]> };
type ReferenceValues<T extends ValueTypes> = {
  readonly [Port in keyof T]: Given<T[Port]> | (T[Port] extends BytesType ? never : null);
};

/** A module with its own ports, and what it must do. */
export interface CoreDescription<
  Inputs extends ValueTypes = ValueTypes,
  Outputs extends ValueTypes = ValueTypes,
> extends BuildInputs {
  readonly module: string;
  /** What reports and `call` know it by. Default: the module's name, in lower case. */
  readonly name?: string;
  /** `import.meta.url`. Relative paths start from this file, or else from the working folder. */
  readonly definedIn?: string;
  readonly clock?: Signal;
  readonly reset?: CoreReset | Signal;
  readonly secondClock?: SecondClock;
  /** Constant inputs. Every input must be driven; outputs that are not named are left open. */
  readonly tie?: Readonly<Record<Signal, number | bigint | boolean>>;
  readonly handshake: Handshake;
  /** Types by port. A bus has none. */
  readonly inputs?: Inputs;
  readonly outputs?: Outputs;
  /** The right outputs. A float is rounded to its port's format, and `null` allows any value. */
  readonly reference?: (inputs: ValuesOf<Inputs>) => ReferenceValues<Outputs>;
  /** How far an integer output may be from the reference. Default 0. */
  readonly errorBound?: bigint;
  /** Whether the core accepts these inputs, where their types cannot say. Other cases are not run. */
  readonly assume?: (inputs: ValuesOf<Inputs>) => boolean;
  /** Cases to run before the generated ones. */
  readonly corners?: readonly GivenValues<Inputs>[];
  readonly registers?: readonly CoreRegisters[];
  /** The core has hung once nothing has moved for this many cycles. Default 1,000,000. */
  readonly timeoutCycles?: number;
  /** The depth of each channel's RAM in the bench, a power of two. Default: about 64 kbit, or 256 on an iCE40. */
  readonly bufferBeats?: number;
}
