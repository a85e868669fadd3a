import { LonghandError } from '../../protocol/errors.js';
import { REGISTERS } from '../../protocol/instructions.js';
import type { Float } from '../numbers/float.js';
import { wordsOf } from './assemble.js';
import type { ValueType } from './steps.js';

/** A value that stays in a device's registers. A program given it as an input reads it, and may set it. */
export interface Resident<T extends ValueType = ValueType> {
  readonly type: T;
  read(): Promise<T['type'] extends 'int' ? bigint : Float>;
  /** Gives its register back. Calls already made with it are not affected. */
  free(): void;
}

export interface Place {
  readonly register: number;
  readonly base: number;
  readonly type: ValueType;
  /** A program that may have written to it did not finish. */
  invalidated: boolean;
  /** A program may have set it to an integer of more than its type's bits. */
  outgrown: boolean;
}

/** One engine's resident values. They fill its registers from the top, and programs from the bottom. */
export class RegisterFile {
  readonly places = new Map<object, Place>();

  constructor(private readonly words: number) {}

  get free(): { registers: number; words: number } {
    const places = [...this.places.values()];
    return {
      registers: Math.min(REGISTERS, ...places.map(({ register }) => register)),
      words: Math.min(this.words, ...places.map(({ base }) => base)),
    };
  }

  reserve(owner: object, type: ValueType): Place {
    const taken = [...this.places.values()].sort((a, b) => b.base - a.base);
    let base = this.words - wordsOf(type);
    for (const place of taken)
      if (base < place.base + wordsOf(place.type)) base = place.base - wordsOf(type);
    let register = REGISTERS - 1;
    while (taken.some((place) => place.register === register)) register--;
    if (base < 0 || register < 0) {
      const message = `there is no room for a value of ${type.bits} bits: the device has ${REGISTERS} registers and ${this.words} words of 32 bits, and holds ${taken.length} values`;
      throw new LonghandError('PROGRAM_TOO_LARGE', message);
    }
    const place = { register, base, type, invalidated: false, outgrown: false };
    this.places.set(owner, place);
    return place;
  }
}
