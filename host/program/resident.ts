import { LonghandError } from '../../protocol/errors.js';
import { REGISTERS } from '../../protocol/instructions.js';
import type { Float } from '../numbers/float.js';
import { wordsOf } from './assemble.js';
import type { ValueType } from './steps.js';

/** A value that stays in a device's registers. A program given it as an input reads it, and may set it. */
export interface Resident<T extends ValueType = ValueType> {
  /** The type that it was stored with. A program's input must have the same. */
  readonly type: T;
  /**
   * Fetches the value from the device. Fails with `INVALID_ARGUMENT` if it has been freed, or was
   * lost when a program that sets it failed or was aborted.
   */
  read(): Promise<T['type'] extends 'int' ? bigint : Float>;
  /** Releases the value's register. Calls already made with it are not affected. */
  free(): void;
}

/** Where a resident value lives: its register, and the address of its first word. */
export interface Place {
  readonly register: number;
  readonly base: number;
  readonly type: ValueType;
  /** A program that may have written the value did not finish. */
  invalidated: boolean;
  /** A program may have set the value to an integer of more than its type's bits. */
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
