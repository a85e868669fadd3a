// Wrong results that `longhand run` must not pass, and right ones beside them.
import { expect, it, vi } from 'vitest';
import { Float } from '../../../host/numbers/float.js';
import { angleFault } from '../../cases/angle-cases.js';
import { complexFault } from '../../cases/complex-cases.js';
import { OP_CASES } from '../../cases/op-cases.js';
import { readValues } from '../../cases/reals.js';

// The connection that a case is given here stands for its own sequencers.
vi.mock('../../../host/program/sequencers.js', () => ({
  sequencersOf: (connection) => connection,
}));

const blamed = (fault) => fault?.match(/but the (\w+)/)[1];

it.each([
  ['cadd', 'inf 1 1 2', 'inf 3', undefined, undefined],
  ['cadd', 'inf 1 1 2', 'inf 4', undefined, 'reference'],
  ['cadd', 'inf 1 1 2', 'inf 3', 'inf 99', 'case'],
  ['csub', '1 2 3 4', '4 6', undefined, 'reference'],
  ['cmul', 'inf nan 1 1', 'nan nan', undefined, 'reference'],
  ['cdiv', '1 -2 0 0', 'inf inf', undefined, 'reference'],
  ['cdiv', '1 1 inf 0', '0x1p-900 0', undefined, 'reference'],
  ['csqrt', 'inf 1', 'inf 0', 'inf 5', 'case'],
  ['csqrt', '-0 0', '-0 0', undefined, 'reference'],
  ['csqrt', '-4 -0', '0 -2', '0 2', 'case'],
  ['csqrt', '-inf nan', 'nan inf', 'nan inf', undefined],
  ['cmul', '1 0 1 0', '1 0x1p-52', undefined, undefined],
  ['cmul', '1 0 1 0', '1 0x1.1p-52', undefined, 'reference'],
])('%s of %s as %s, expecting %s, fails the %s', (op, args, result, expected, source) => {
  const read = (text) => (text ? readValues(text.split(' '), 53) : []);
  expect(blamed(complexFault(op, read(args), 53, ...read(result), ...read(expected)))).toBe(source);
});

it.each([
  ['atan2', '-0 1', '-0', '-0', undefined],
  ['atan2', '-0 1', '0', undefined, 'reference'],
  ['atan2', '-0 1', '-0', '0', 'case'],
  ['atan2', '1 inf', '-0', undefined, 'reference'],
  ['atan2', '-1e-300 1', '-0', '0', undefined],
  ['atan2', '0 1', '0x1p-51', undefined, undefined],
  ['atan2', '0 1', '0x1.1p-51', undefined, 'reference'],
  ['sincos', '0', '0x1p-52 1', undefined, undefined],
  ['sincos', '0', '0x1.1p-52 1', undefined, 'reference'],
  ['sincos', '0', '0', undefined, 'reference'],
  ['sincos', '0', 'nan 1', undefined, 'reference'],
  ['hypot', '3 4', '0x1.4000000000001p2', undefined, undefined],
  ['hypot', '3 4', '0x1.4000000000002p2', undefined, 'reference'],
  ['hypot', 'nan -inf', 'nan', undefined, 'reference'],
])('%s of %s as %s, expecting %s, fails the %s', (op, args, results, expected, source) => {
  const read = (text) => text?.split(' ').map((part) => Float.from(part));
  expect(blamed(angleFault(op, read(args), 53, read(results), read(expected)))).toBe(source);
});

it.each([
  ['fadd', ['9', '4'], '0x1.ap+3'],
  ['fsub', ['9', '4'], '0x1.4p+2'],
  ['fmul', ['9', '4'], '0x1.2p+5'],
  ['fdiv', ['9', '4'], '0x1.2p+1'],
  ['fsqrt', ['9'], '0x1.8p+1'],
])('does not ask the program of %s what its result should be', async (op, args, truth) => {
  const wrong = { z: Float.from(7) };
  const run = async (code) => {
    code.reference = () => wrong;
    return { value: wrong, cycles: 1 };
  };
  const { error } = await OP_CASES[op]({ run }, { args });
  expect(error).toBe(`it gave 0x1.cp+2 but the reference gives ${truth}`);
});
