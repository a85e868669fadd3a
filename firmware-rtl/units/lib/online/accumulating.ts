import { CoreText, type Core, type CoreConfig } from './core.js';
import { formulaOf, type CoreKind } from './operators.js';
import { minus, named, plus, sumOf, times, whole, type Register, type Sum } from './sums.js';

type AccumulatingKind = Exclude<CoreKind, 'divide' | 'root'>;

interface Recurrence {
  /** The on-line delay, in a real radix and in radix 2j, where it holds for any digit strings. */
  readonly delay: readonly [number, number];
  /** T[j]: what a step's digits add to the result, over their weight. */
  readonly formula: string;
  /** Writes the stages that work out T[j]. */
  readonly term: (text: CoreText, fractionBits: number) => Sum;
}

/** X[j-1] or Y[j-1]: a copy of a prefix, from before its newest digit. */
function previous(text: CoreText, digit: string, prefix: Register): Register {
  const comment = `${digit.toUpperCase()}[j-1].`;
  const register = text.register(`${digit}_previous`, 'PrefixBits', comment, false);
  text.stage(0, ...register.names.map((name, part) => `${name} <= ${prefix.names[part]};`));
  return register;
}

function advancePosition(text: CoreText): void {
  text.stage(0, ...text.position('operand', 1, 'Digits'));
}

/** The term gets a stage to itself, so that the residual's loop holds one adder. */
function staged(text: CoreText, stage: number, sum: Sum): Sum {
  const term = text.register('term', 'TermBits', 'T[j].', false);
  text.load(stage, term, sum);
  return term.value;
}

/** X[j] + X[j-1]. */
function prefixSum(text: CoreText): Sum {
  advancePosition(text);
  const prefix = text.prefix('x');
  return plus(prefix.value, previous(text, 'x', prefix).value);
}

const RECURRENCES: Record<AccumulatingKind, Recurrence> = {
  add: {
    delay: [3, 3],
    formula: 'x_n + y_n',
    term: () => plus(whole('x', 0), whole('y', 0)),
  },
  multiply: {
    delay: [4, 6],
    formula: 'X[j] y_n + Y[j-1] x_n',
    term: (text) => {
      advancePosition(text);
      const [x, y] = [text.prefix('x'), previous(text, 'y', text.prefix('y'))];
      const xMultiple = named('x_multiple', times(x.value, text.held('y')));
      return staged(text, 1, plus(xMultiple, named('y_multiple', times(y.value, text.held('x')))));
    },
  },
  square: {
    delay: [4, 6],
    formula: '(X[j] + X[j-1]) x_n',
    term: (text) => staged(text, 1, times(prefixSum(text), text.held('x'))),
  },
  conjugate: {
    delay: [4, 6],
    formula: 'Re(X[j] + X[j-1]) x_n for even n, and -sqrt(-1) Im(X[j] + X[j-1]) x_n for odd n',
    term: (text) => {
      prefixSum(text);
      text.declare(
        'T[j], less its direction. A digit changes only its own part, so one multiple serves both.',
        'logic signed [TermBits-1:0] term_q;',
      );
      text.declare('High if n is odd, in stage 1 and in stage 2.', 'logic odd_q, was_odd_q;');
      text.stage(0, 'odd_q <= operand_phase_q[0];');
      text.stage(
        1,
        ...['prefix', 'previous'].map((name) =>
          text.variable(1, `${name}_part`, `odd_q ? Wide'(x_${name}_im_q) : Wide'(x_${name}_re_q)`),
        ),
        `term_q <= TermBits'(times(prefix_part + previous_part, ${text.held('x')}));`,
        'was_odd_q <= odd_q;',
      );
      const gated = (when: string): string => `${when} ? Wide'(term_q) : '0`;
      return named('term', plus(sumOf(gated('!was_odd_q')), minus(sumOf('', gated('was_odd_q')))));
    },
  },
  constant: {
    delay: [2, 5],
    formula: 'c x_n',
    term: (text, bits) => staged(text, 0, times(text.parallel(bits), 'x')),
  },
  multiply_add: {
    delay: [3, 5],
    formula: 'c x_n + y_n',
    term: (text, bits) =>
      staged(text, 0, plus(times(text.parallel(bits), 'x'), whole('y', 'TermFractionBits'))),
  },
};

/** An operator whose selection function rounds its residual. */
export function accumulatingCore(config: CoreConfig, kind: AccumulatingKind): Core {
  const { system, digits, parallelBits } = config;
  const { formula, term, delay: delays } = RECURRENCES[kind];
  const text = new CoreText(config, delays[system.isComplex ? 1 : 0]);
  const hasAddend = kind === 'multiply' && parallelBits !== undefined;
  if (kind === 'add') text.constant('TermFractionBits', 0, 'T is a whole number.');
  else {
    const reason = `T has the fraction bits of ${parallelBits ? 'c' : 'a prefix'}.`;
    text.constant('TermFractionBits', parallelBits ?? 'Digits', reason);
  }
  text.constant(
    'TermBits',
    'TermFractionBits + DigitBits + 2',
    `${system.isComplex ? 'Each part of T' : 'T'} is below 4 times the largest digit in magnitude.`,
  );
  text.constant(
    'FractionBits',
    'TermFractionBits + RadixBits * (Delay - 1)',
    'The fraction bits of W, which holds r^(1-Delay) T exactly.',
  );
  text.constant(
    'Wide',
    'FractionBits + DigitBits + 1',
    'The width of W and of every sum. W may pass the largest digit, so it has one integer bit more.',
  );

  const added = term(text, parallelBits ?? digits);
  const residual = text.register('w', 'Wide', 'W[j].', !hasAddend);
  if (hasAddend) text.clears.push(...residual.set(text.parallel(parallelBits)));
  const updates = text.stages.length;
  const taken = named('shifted_z', whole('digit_o', 'FractionBits'));
  text.updateResidual(updates, residual, taken, added);
  text.wires.push(
    `assign digit_o = selecting ? select_digit(${residual.names[0]}[Wide-1:FractionBits-1]) : '0;`,
  );
  return text.finish({
    purpose: `On-line z = ${formulaOf(kind)}${hasAddend ? ' + c' : ''}, most significant digit first.`,
    recurrence: [
      `\tT[j] = ${formula}`,
      `\tW[j] = r (W[j-1] - z_(j-1)) + r^(1-Delay) T[j], from W = ${hasAddend ? 'r^(1-Delay) c' : 0}`,
      `\tz_j  = floor(${system.isComplex ? 'Re ' : ''}W[j] + 1/2), limited to the digit set (the selection function)`,
    ],
    updates,
  });
}
