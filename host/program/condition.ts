import { invalidArgument } from '../../protocol/errors.js';
import { excerpt } from '../../protocol/integer-text.js';
import { warnOnce } from '../../protocol/warnings.js';
import type { IrBuilder } from './ir-builder.js';
import type { VirtualRegister } from './steps.js';

/** Writes the branches that go to `to` if a condition's truth is `truth`, and otherwise fall through. */
type Branches = (ir: IrBuilder, truth: boolean, to: symbol) => void;

const ORDERS = [-1, 0, 1, NaN];

/** A test for `exitIf` and `when`. Its variables are read where it is used. */
export class Condition {
  readonly #ir: IrBuilder;
  readonly #branches: Branches;
  readonly #origin = new Error();

  private constructor(ir: IrBuilder, branches: Branches) {
    this.#ir = ir;
    this.#branches = branches;
    ir.unusedConditions.add(this.#origin);
  }

  /** @internal Holds if comparing a with b gives one of `orders`. */
  static comparing(
    owner: IrBuilder,
    a: VirtualRegister,
    b: VirtualRegister,
    orders: readonly number[],
  ): Condition {
    owner.checkInScope([a, b]);
    return new Condition(owner, (ir, truth, to) => {
      const taken = ORDERS.filter((order) => orders.includes(order) === truth);
      ir.emit({ op: 'branch', a, b, orders: taken, to });
    });
  }

  /** @internal */
  static use(condition: unknown): Branches {
    if (!(condition instanceof Condition)) {
      throw invalidArgument(
        'a condition comes from lt, le, eq, ge or gt, and from its own and, or and not; JavaScript cannot compare values that exist only on the device',
      );
    }
    condition.#ir.unusedConditions.delete(condition.#origin);
    return condition.#branches;
  }

  /** The negation of this condition. A comparison with a NaN is false, so its negation holds. */
  not(): Condition {
    const branches = Condition.use(this);
    return new Condition(this.#ir, (ir, truth, to) => {
      branches(ir, !truth, to);
    });
  }

  /** Holds if this condition and all the others do. The arithmetic of every part always runs. */
  and(...others: Condition[]): Condition {
    return this.#joined(others, false);
  }

  /**
   * Holds if this condition or any of the others does. The arithmetic of every part always runs.
   */
  or(...others: Condition[]): Condition {
    return this.#joined(others, true);
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return '[a condition of a program]';
    throw invalidArgument(
      "JavaScript's operators cannot take a condition; use its and, or and not",
    );
  }

  /** The first part whose truth is `decisive` settles the whole. */
  #joined(others: readonly Condition[], decisive: boolean): Condition {
    const parts = [this, ...others].map((part) => Condition.use(part));
    return new Condition(this.#ir, (ir, truth, to) => {
      const settled = Symbol();
      for (const part of parts.slice(0, -1)) part(ir, decisive, truth === decisive ? to : settled);
      parts.at(-1)?.(ir, truth, to);
      ir.emit({ op: 'label', label: settled });
    });
  }
}

/** A call that gives a condition, with arguments up to three brackets deep, and then `||`. */
const SHORT_CIRCUIT =
  /\.(?:lt|le|eq|ge|gt|not|and|or)\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)\s*\|\|/;

/** JavaScript never makes the condition that follows `||`, so only a body's source shows its loss. */
export function warnOfShortCircuit(source: string): void {
  const [found] = SHORT_CIRCUIT.exec(source) ?? [];
  if (found)
    warnOnce(
      `a program's body has ${excerpt(found)}; what follows a condition and || is never used, so join them with or()`,
    );
}
