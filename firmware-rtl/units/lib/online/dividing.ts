import { CoreText, type Core, type CoreConfig } from './core.js';
import { complexSelection, realSelection, rootSeed } from './selection.js';
import { called, minus, named, plus, shifted, sumOf, times, whole, type Register } from './sums.js';

/** The initiation interval in radix 2j, where selection takes two stages inside the residual's loop. */
const COMPLEX_INTERVAL = 3;
/** The stage in which the residual changes. */
const UPDATES = 1;

/** A register for Z. Each step appends the digit of the step before to it, and to `alongside`. */
function resultPrefix(text: CoreText, alongside?: Register): Register {
  text.constant('ResultDigits', 'LastPosition - FirstPosition + 1', 'The digits of the result.');
  text.constant(
    'ResultBits',
    'ResultDigits + 2',
    'Z has a sign, and one bit above the weight of its first digit.',
  );
  const comment = 'Z[j-2] as step j begins, since z_(j-1) is then still in digit_o.';
  const result = text.register('z_prefix', 'ResultBits', comment);
  const appended = [
    ...text.append(UPDATES, result, 'digit_o', 'result'),
    ...(alongside
      ? text.append(UPDATES, alongside, 'digit_o', 'result', 'LastPosition - EstimateBits')
      : []),
    ...text.position('result', text.first, 'ResultDigits'),
  ];
  text.stage(UPDATES, 'if (selecting) begin', ...appended.map((line) => `  ${line}`), 'end');
  return result;
}

function residualOf(text: CoreText, integerBits: number): Register {
  const reason = `The width of W and of every sum. ${text.config.system.isComplex ? 'Each part' : 'W'} stays between -${2 ** (integerBits - 1)} and ${2 ** (integerBits - 1)}.`;
  text.constant('Wide', `FractionBits + ${integerBits}`, reason);
  return text.register('w', 'Wide', 'W[j].');
}

export function divideCore(config: CoreConfig): Core {
  const { isComplex } = config.system;
  const text = new CoreText(config, isComplex ? 9 : 7);
  text.constant(
    'FractionBits',
    'LastPosition + Delay - 1',
    'The fraction bits of W, which holds r^(1-Delay) T exactly.',
  );
  const divisor = text.prefix('y');
  text.stage(0, ...text.position('operand', 1, 'Digits'));
  const residual = residualOf(text, 4);
  const result = resultPrefix(text);

  const [x, y] = isComplex ? ['x', 'y'] : [text.held('x'), text.held('y')];
  let term = plus(
    named('x_aligned', whole(x, 'LastPosition')),
    minus(named('z_multiple', times(result.value, y))),
  );
  if (isComplex) {
    text.constant('TermBits', 'ResultBits + 2', 'T holds Z times a digit of up to 3.');
    const register = text.register('term', 'TermBits', 'T[j].', false);
    text.load(0, register, term);
    term = register.value;
  }
  const selection = isComplex
    ? complexSelection(text, divisor, 'Digits', 'Y[j]')
    : realSelection(text, 'y_prefix_q[PrefixBits-1]');
  const multiple = shifted(times(divisor.value, 'digit_o'), 'FractionBits - Digits');
  text.updateResidual(UPDATES, residual, named('shifted_yz', multiple), term);

  const domain = isComplex ? 'with a part of 3/8 or more' : 'of 1/4 or more';
  return text.finish({
    purpose: `On-line z = x / y, most significant digit first, for a y ${domain} in magnitude.`,
    recurrence: [
      '\tT[j] = x_n - Z[j-2] y_n',
      '\tW[j] = r (W[j-1] - Y[j] z_(j-1)) + r^(1-Delay) T[j], which is r^j (X[j] - Y[j] Z[j-1])',
      ...selection,
    ],
    updates: UPDATES,
    interval: isComplex ? COMPLEX_INTERVAL : 1,
  });
}

export function rootCore(config: CoreConfig): Core {
  const { system, takesSumOfSquares } = config;
  const { isComplex } = system;
  const delay = isComplex ? 7 : takesSumOfSquares ? 5 : 4;
  const text = new CoreText(config, delay);
  text.constant('FractionBits', 'LastPosition', 'The fraction bits of W, which are those of Z.');
  const residual = residualOf(text, isComplex ? 5 : 4);
  const operandBits = takesSumOfSquares ? 3 : undefined;
  const x = text.held('x', operandBits);
  const shift = text.constant(
    'OperandShift',
    `FractionBits - (Delay - 1)${takesSumOfSquares ? ' - 2' : ''}`,
    `The bit of W that weighs |r|^(1-Delay)${takesSumOfSquares ? ' / 4' : ''}.`,
  );
  const term = takesSumOfSquares ? shifted(sumOf(`Wide'(${x})`), shift) : whole(x, shift);

  const slope = isComplex ? rootSeed(text, UPDATES) : undefined;
  const result = resultPrefix(text, slope);
  const selection = slope
    ? complexSelection(text, slope, 'EstimateBits', '(S + Z[j-1])')
    : realSelection(text);
  const weight = "Wide'(result_weight_q)";
  let square = sumOf(`digit_o[0] ? ${weight} : '0`);
  if (isComplex) {
    text.declare('The square of digit_o: 0, 1, 4 or 9.', 'logic [3:0] z_squared;');
    text.wires.push("assign z_squared = {&digit_o[1:0], digit_o[1:0] == 2'd2, 1'b0, digit_o[0]};");
    square = called(
      sumOf(weight, weight),
      (moved, part) =>
        `weighted(${part ? '' : '!'}result_phase_q[0] ? z_squared : '0, ^result_phase_q, ${moved})`,
    );
  }
  const cross = named('shifted_cross', times(shifted(result.value, 1), 'digit_o'));
  const taken = plus(cross, named('shifted_square', square));
  text.updateResidual(UPDATES, residual, taken, named('x_aligned', term));

  const radicand = takesSumOfSquares ? 'x / 4' : 'x';
  const domain = isComplex
    ? 'It gives either root of an x with a part of 3/16 or more in magnitude.'
    : `${radicand} must be 1/16 or more.${takesSumOfSquares ? ' The digits of x alone are unsigned: 3 bits, from 0 to 5.' : ''}`;
  const seed = 'The seed S is a root of X[0], from a table. S + Z is near 2 Z, the slope of Z^2.';
  return text.finish({
    purpose: `On-line z = sqrt(${radicand}), most significant digit first. ${domain}`,
    recurrence: [
      '\tcross  = 2 Z[j-2] z_(j-1)',
      '\tsquare = r^(1-j) z_(j-1)^2',
      `\tW[j] = r (W[j-1] - cross - square) + r^(1-Delay) ${radicand.replace('x', 'x_n')}, which is r^j (${radicand.replace('x', 'X[j]')} - Z[j-1]^2)`,
      ...selection,
      ...(isComplex ? [seed] : []),
    ],
    updates: UPDATES,
    interval: isComplex ? COMPLEX_INTERVAL : 1,
    operandBits,
  });
}
