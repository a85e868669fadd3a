import { CoreText, type Core, type CoreConfig } from './core.js';
import { signatureOf } from './operators.js';
import { complexSelection, ESTIMATE_BITS, rootSeed } from './selection.js';
import { called, minus, plus, shifted, sumOf, times, whole, type Register } from './sums.js';

/** Selection in radix 2j takes two stages of its own, inside the residual's loop. */
const COMPLEX_PACE = 3;
const UPDATES = 1;

/**
 * Plus or minus one if the residual is an eighth or more from zero. What the operands' unread digits
 * can add is below an eighth too, and zero is safe up to a quarter.
 */
function realSelection(text: CoreText, fractionBits: number, flips = ''): void {
  const estimate = `w_q[Wide-1:${fractionBits - 3}]`;
  text.wires.push(
    `assign digit_o = {w_q[Wide-1]${flips}, ${text.selecting} && ${estimate} != '0 && ${estimate} != '1};`,
  );
}

/** The result so far, to which each step appends the digit of the step before. */
function resultSoFar(text: CoreText, also: (result: Register) => string[] = () => []): Register {
  const { first, config } = text;
  const result = text.register('z', config.last + 3 - first);
  const { advance } = text.place('z_place', first, config.last);
  const appended = [...text.append(result, 'digit_o', 'z_place'), ...also(result), ...advance];
  text.stage(
    UPDATES,
    `if (${text.selecting}) begin`,
    ...appended.map((line) => `  ${line}`),
    'end',
  );
  return result;
}

/** W = radix (W - Y z) + (x - Z y) / radix^(delay - 1), with the newest Y and the Z before z. */
export function divideCore(config: CoreConfig): Core {
  const { system, digits, last } = config;
  const text = new CoreText(
    config,
    system.isComplex ? 9 : 7,
    signatureOf('divide', system).firstPosition,
  );
  const fractionBits = last + text.delay - 1;
  const wide = fractionBits + 4;
  const divisor = text.register('y_so_far', digits + 2);
  text.stage(0, ...text.append(divisor, 'y', 'place'), ...text.place('place', 1, digits).advance);
  const residual = text.register('w', wide);
  const result = resultSoFar(text);

  const termOf = (x: string, y: string) => plus(whole(x, last), minus(times(result.value, y)));
  let term;
  if (system.isComplex) {
    const register = text.register('term', result.bits + 2, false);
    text.stage(0, ...register.set(termOf('x', 'y')));
    term = register.value;
    complexSelection(
      text,
      { register: residual, fractionBits },
      { register: divisor, fractionBits: digits },
    );
  } else {
    term = termOf(text.held('x'), text.held('y'));
    realSelection(text, fractionBits, ` ^ y_so_far_q[${digits + 1}]`);
  }
  const multiple = shifted(times(divisor.value, 'digit_o'), fractionBits - digits);
  const rest = plus(residual.value, minus(multiple));
  text.stage(UPDATES, ...residual.set(plus(text.timesRadix(rest), text.delayed(term))));

  const range = system.isComplex ? 'with a part of 3/8 or more' : 'of 1/4 or more in size';
  const pace = system.isComplex ? COMPLEX_PACE : 1;
  return text.finish(`On-line x / y, for a y ${range}.`, {
    operands: 2,
    wide,
    updates: UPDATES,
    pace,
  });
}

/** W = radix (W - (2 Z + z radix^-place) z) + x / radix^(delay - 1), with the Z before z. */
export function rootCore(config: CoreConfig): Core {
  const { system, last, takesSumOfSquares } = config;
  const delay = system.isComplex ? 7 : takesSumOfSquares ? 5 : 4;
  const text = new CoreText(config, delay, signatureOf('root', system).firstPosition);
  const wide = last + (system.isComplex ? 5 : 4);
  const residual = text.register('w', wide);
  const operandBits = takesSumOfSquares ? 3 : system.digitBits;
  const x = text.held('x', operandBits);
  const point = last - (text.delay - 1);
  const term = takesSumOfSquares ? shifted(sumOf(`Wide'(${x})`), point - 2) : whole(x, point);

  let result, square;
  if (system.isComplex) {
    // The digit rounds the residual over seed + Z, which is near the root plus Z.
    const slope = rootSeed(text, UPDATES);
    result = resultSoFar(text, () =>
      text.append(slope, 'digit_o', 'z_place', last - ESTIMATE_BITS),
    );
    complexSelection(
      text,
      { register: residual, fractionBits: last },
      { register: slope, fractionBits: ESTIMATE_BITS },
    );
    text.declarations.push('logic [3:0] z_squared;');
    text.wires.push("assign z_squared = {&digit_o[1:0], digit_o[1:0] == 2'd2, 1'b0, digit_o[0]};");
    square = called(
      sumOf("Wide'(z_place_q)", "Wide'(z_place_q)"),
      (place, part) =>
        `placed(${part ? '' : '!'}z_place_turn_q[0] ? z_squared : '0, ^z_place_turn_q, ${place})`,
    );
  } else {
    result = resultSoFar(text);
    realSelection(text, last);
    square = sumOf("(digit_o[0] ? Wide'(z_place_q) : '0)");
  }
  const rest = plus(
    residual.value,
    minus(plus(times(shifted(result.value, 1), 'digit_o'), square)),
  );
  text.stage(UPDATES, ...residual.set(plus(text.timesRadix(rest), text.delayed(term))));

  const purpose = system.isComplex
    ? 'An on-line square root, of either sign, of an x with a part of 3/16 or more.'
    : `The on-line square root of x${takesSumOfSquares ? ' / 4' : ''}, which is 1/16 or more.`;
  const pace = system.isComplex ? COMPLEX_PACE : 1;
  return text.finish(purpose, { operands: 1, wide, updates: UPDATES, pace, operandBits });
}
