import type { Digits } from '../../../../../protocol/digits.js';
import { OnTheFlyConverter } from '../../../../../protocol/on-the-fly.js';
import type { Plan } from './plan.js';

/** Sorts an operation's result digits into its numbers as they arrive. */
export class ResultReader<T> {
  readonly #numbers: OnTheFlyConverter[];

  constructor(
    private readonly plan: Plan<T>,
    digitBits: number,
  ) {
    this.#numbers = plan.resultLengths.map((length) => new OnTheFlyConverter(digitBits, length));
  }

  push(digits: Digits): void {
    let rest = digits;
    for (const number of this.#numbers) {
      const part = rest.subarray(0, number.missing);
      number.push(part);
      rest = rest.subarray(part.length);
    }
    if (rest.length > 0) throw new RangeError('a result has too many digits');
  }

  finish(): T {
    if (this.#numbers.some((number) => number.missing > 0)) {
      throw new RangeError('a result has too few digits');
    }
    return this.plan.finish(...this.#numbers.map((number) => number.value()));
  }
}
