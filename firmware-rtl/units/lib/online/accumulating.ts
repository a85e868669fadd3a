import { range } from '../../../verilog.js';
import { wordBits } from '../frame/format.js';
import { CoreText, type Core, type CoreConfig } from './core.js';
import { signatureOf, type CoreKind } from './operators.js';
import { minus, plus, sumOf, times, whole, type Register, type Sum } from './sums.js';

export type AccumulatingKind = Exclude<CoreKind, 'divide' | 'root'>;

interface Recurrence {
  readonly result: string;
  /** The on-line delay, in a real radix and in radix 2j, where it holds for any digit strings. */
  readonly delay: readonly [number, number];
  /** Writes the stages that work out what a step adds to the result, over the step's weight. */
  readonly term: (text: CoreText, fractionBits: number) => Sum;
}

/** The operand so far, after and before its newest digit. */
function prefix(text: CoreText, digit: string): { now: Register; before: () => Register } {
  const now = text.register(`${digit}_so_far`, text.config.digits + 2);
  text.stage(0, ...text.append(now, digit, 'place'));
  const before = (): Register => {
    const register = text.register(`${digit}_before`, now.bits, false);
    text.stage(0, ...register.set(now.value));
    return register;
  };
  return { now, before };
}

function advancePlace(text: CoreText): void {
  text.stage(0, ...text.place('place', 1, text.config.digits).advance);
}

/** The term gets a stage to itself, so that the residual's loop holds one adder. */
function staged(text: CoreText, stage: number, fractionBits: number, sum: Sum): Sum {
  const term = text.register('term', fractionBits + text.config.system.digitBits + 2, false);
  text.stage(stage, ...term.set(sum));
  return term.value;
}

function twicePrefix(text: CoreText): Sum {
  advancePlace(text);
  const { now, before } = prefix(text, 'x');
  return plus(now.value, before().value);
}

const RECURRENCES: Record<AccumulatingKind, Recurrence> = {
  add: {
    result: 'x + y',
    delay: [3, 3],
    term: () => plus(whole('x', 0), whole('y', 0)),
  },
  multiply: {
    result: 'x * y',
    delay: [4, 6],
    term: (text, bits) => {
      advancePlace(text);
      const [x, y] = [prefix(text, 'x').now, prefix(text, 'y').before()];
      const sum = plus(times(x.value, text.held('y')), times(y.value, text.held('x')));
      return staged(text, 1, bits, sum);
    },
  },
  square: {
    result: 'x * x',
    delay: [4, 6],
    term: (text, bits) => staged(text, 1, bits, times(twicePrefix(text), text.held('x'))),
  },
  conjugate: {
    result: 'x * conj(x)',
    delay: [4, 6],
    // A digit changes the square of its own part alone, so one multiple serves both.
    term: (text, bits) => {
      twicePrefix(text);
      const pick = (name: string): string => `(odd_q ? Wide'(${name}_im_q) : Wide'(${name}_re_q))`;
      text.declarations.push(`logic signed ${range(bits + 5)} term_q;`, 'logic odd_q, was_odd_q;');
      text.stage(0, 'odd_q <= place_turn_q[0];');
      text.stage(
        1,
        `term_q <= ${bits + 5}'(times(${pick('x_so_far')} + ${pick('x_before')}, ${text.held('x')}));`,
        'was_odd_q <= odd_q;',
      );
      const gated = (when: string): string => `(${when} ? Wide'(term_q) : '0)`;
      return plus(sumOf(gated('!was_odd_q')), minus(sumOf('', gated('was_odd_q'))));
    },
  },
  constant: {
    result: 'c * x',
    delay: [2, 5],
    term: (text, bits) => staged(text, 0, bits, times(text.parallel(wordBits(bits)), 'x')),
  },
  multiply_add: {
    result: 'c * x + y',
    delay: [3, 5],
    term: (text, bits) =>
      staged(text, 0, bits, plus(times(text.parallel(wordBits(bits)), 'x'), whole('y', bits))),
  },
};

/** An operator whose digit is its residual, rounded: W = radix (W - z) + term / radix^(delay - 1). */
export function accumulatingCore(config: CoreConfig, kind: AccumulatingKind): Core {
  const { system, digits, parallelBits, isFraction } = config;
  const { result, term, delay: delays } = RECURRENCES[kind];
  const { serial: operands, firstPosition: first } = signatureOf(kind, system);
  const delay = delays[system.isComplex ? 1 : 0];
  const text = new CoreText(config, delay, isFraction ? 1 : first);
  const hasAddend = kind === 'multiply' && parallelBits !== undefined;
  const termBits = kind === 'add' ? 0 : (parallelBits ?? digits);
  const fractionBits = termBits + system.radixBits * (delay - 1);
  const wide = fractionBits + system.digitBits + 1;

  const added = text.delayed(term(text, termBits));
  const residual = text.register('w', wide, !hasAddend);
  if (hasAddend) text.clears.push(...residual.set(text.parallel(wordBits(termBits))));
  const updates = text.stages.length;
  const rest = plus(residual.value, minus(whole('digit_o', fractionBits)));
  text.stage(updates, ...residual.set(plus(text.timesRadix(rest), added)));
  text.wires.push(
    `assign digit_o = ${text.selecting} ? nearest(${residual.names[0]}[Wide-1:${fractionBits - 1}]) : '0;`,
  );
  return text.finish(`On-line ${result}${hasAddend ? ' + c' : ''}.`, { operands, wide, updates });
}
