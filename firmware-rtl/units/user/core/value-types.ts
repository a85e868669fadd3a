// The types that a core's ports can have. They are plain data, so that any copy of Longhand reads them.

/** An integer port: a bigint in JavaScript. */
export interface IntegerType {
  readonly kind: 'integer';
  readonly bits: number;
  /** Two's complement. */
  readonly signed: boolean;
  /** The range of its values, both ends included. */
  readonly least: bigint;
  readonly most: bigint;
}

/** An IEEE 754 port: a number in JavaScript. */
export interface FloatType {
  readonly kind: 'float';
  readonly bits: 16 | 32 | 64;
  /** How many units in the last place an output may be from the reference. */
  readonly ulps: number;
}

/** The port of a packet channel: a `Uint8Array` in JavaScript. */
export interface BytesType {
  readonly kind: 'bytes';
  /** The range of a packet's length. */
  readonly least: number;
  readonly most?: number;
}

export type ValueType = IntegerType | FloatType | BytesType;
export type Value = bigint | number | Uint8Array;
export type ValueTypes = Readonly<Record<string, ValueType>>;
export type Values = Readonly<Record<string, Value>>;

export type ValueOf<T extends ValueType> = T extends IntegerType
  ? bigint
  : T extends FloatType
    ? number
    : Uint8Array;

/** The longest input packet, where its type gives no `most`. */
export const USUAL_MAX_PACKET_BYTES = 1024;
