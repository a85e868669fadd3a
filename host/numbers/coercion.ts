import { invalidArgument } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';

/** What to call a kind of object that is no JavaScript number, and what to use on it instead. */
interface OperatorGuard {
  readonly name: string;
  readonly advice: string;
}

/** `+` and `==` do not say whether they want a number or text, and joining text must go on working. */
export function warnOfTextOperator({ name, advice }: OperatorGuard): void {
  warnOnce(
    `+ and == take ${name} as text, not as a number; ${advice}. To join it to text, use a template literal`,
  );
}

/** Stops `<`, `-`, `Number()` and their like from making a NaN of a plain object, which stays plain. */
export function guardOperators<T extends object>(object: T, guard: OperatorGuard): T {
  return Object.defineProperty(object, Symbol.toPrimitive, {
    value(hint: string): string {
      if (hint === 'number') {
        const message = `${guard.name} is not a JavaScript number; ${guard.advice}`;
        throw invalidArgument(message);
      }
      if (hint === 'default') warnOfTextOperator(guard);
      return `[${guard.name}]`;
    },
  });
}
