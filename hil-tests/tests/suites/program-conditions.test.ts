import { describe, expect, it } from 'vitest';
import { float, int, program } from '../../../host/index.js';
import { useDevice } from '../support/devices.js';
import { warningsOf } from '../support/emitted-warnings.js';

const device = useDevice();

/** Whether a condition on x holds, by the branch that the device and the reference both take. */
async function holds(type, x, conditionOf) {
  const code = program({ x: type }, ({ x }, p) => {
    const taken = p.list();
    p.when(
      conditionOf(x),
      () => taken.push(p.variable(int(1), 1)),
      () => taken.push(p.variable(int(1), 0)),
    );
    return { taken };
  });
  const results = await device().run(code, { x });
  expect(results).toEqual(code.reference({ x }));
  expect(results.taken).toHaveLength(1);
  return results.taken[0] === 1n;
}

it('joins conditions as JavaScript does, NaN included, and warns of nothing', async () => {
  const warnings = await warningsOf(async () => {
    for (const x of [1, 5, 7, 9, 12, NaN]) {
      for (const [conditionOf, wanted] of [
        [(a) => a.gt(5).and(a.lt(9)), x > 5 && x < 9],
        [(a) => a.lt(5).or(a.gt(9), a.eq(7)), x < 5 || x > 9 || x === 7],
        [(a) => a.ge(5).and(a.le(9), a.eq(7).not()).not(), !(x >= 5 && x <= 9 && x !== 7)],
        [(a) => a.lt(5).or(a.ge(5)).not(), Number.isNaN(x)],
      ])
        expect(await holds(float(8), x, conditionOf), `${x}: ${conditionOf}`).toBe(wanted);
    }
  });
  expect(warnings).toEqual([]);
});

describe('a comparison with decimal text', () => {
  it.each([
    [53, 2 ** 53, 'lt', '9007199254740993', true],
    [53, 2 ** 53, 'eq', '9007199254740993', false],
    [53, 2 ** 53, 'eq', '9007199254740992.0', true],
    [8, -1000, 'gt', '-1000.125', true],
    [8, 1000, 'ge', '1000.5', false],
    [53, 1, 'lt', '1e999999999', true],
  ])('is exact: float(%d) %d %s %s', async (bits, x, test, text, wanted) => {
    expect(await holds(float(bits), x, (a) => a[test](text))).toBe(wanted);
  });

  it('takes the nearest float where none is equal, as an input does', async () => {
    const tests = ['lt', 'le', 'eq', 'ge', 'gt'];
    const held = tests.map((test) => holds(float(53), '0.1', (a) => a[test]('0.1')));
    expect(await Promise.all(held)).toEqual([false, true, true, true, false]);
  });
});

const write = (body) => program({ a: int(8), x: float(8) }, (inputs, p) => body(inputs, p));
const nothing = () => {};

it.each([
  ['&&', ({ a }, p) => p.when(a.gt(5) && a.lt(9), nothing)],
  ['||', ({ a }, p, [low, high] = [a.lt(5), a.gt(9)]) => p.when(low || high, nothing)],
  ['if', ({ a }) => void (a.gt(5) && a.set(0))],
  ['?:', ({ a }) => a.set(a.gt(5) ? 1 : 2)],
  ['!', ({ a }) => a.set(Number(!a.gt(5)))],
  ['and', ({ a }) => a.set(a.gt(5).and(a.lt(9)) ? 1 : 2)],
  ['not', ({ x }) => x.set(x.gt(5).not() ? 1 : 2)],
])('warns once, naming the line, of a condition lost to %s', async (_, body) => {
  expect(await warningsOf(() => [write(body), write(body)])).toEqual([
    expect.stringMatching(
      /^a condition at \S*program-conditions.test.ts:\d+:\d+ is made and never used/,
    ),
  ]);
});

it.each([
  ['that a body of when returns is dropped', ({ a }, p) => p.when(a.gt(5), () => a.add(1))],
  ['that a body of repeat returns is dropped', ({ a }, p) => p.repeat(2, () => a.add(1))],
  ['".gt(a.add(1)) ||"', ({ a }, p) => p.repeat(1, () => p.exitIf(a.gt(a.add(1)) || a.lt(9)))],
  ['no digits to print', ({ a }) => void `${a}`],
])('warns of a mistake that may be harmless: %s', async (cause, body) => {
  expect(await warningsOf(() => write(body))).toEqual([expect.stringContaining(cause)]);
});

function foreign(take) {
  let taken;
  program({ a: int(8) }, ({ a }, p) => {
    const condition = a.gt(0);
    p.when(condition, nothing);
    taken = take({ a, condition, list: p.list() });
  });
  return taken;
}

it.each([
  ['use the methods add', ({ a, x }) => x.set(a + x)],
  ['use the methods add', ({ x }) => x.set(x * 2)],
  ['use the methods add', ({ a }) => a.set(a > 5 ? 1 : 2)],
  ['use the methods add', ({ a }) => a.set(a == 5 ? 1 : 2)],
  ['use the methods add', ({ x }) => x.set(Math.sqrt(x))],
  ['use its and, or and not', ({ a }, p) => p.when(a.gt(5) & a.lt(9), nothing)],
  ['a condition comes from', ({ a }, p) => p.when(!a.gt(5), nothing)],
  ['a condition comes from', ({ a }, p) => p.when(a, nothing)],
  ['a condition comes from', ({ a }, p) => p.when(a.gt(5).and(true), nothing)],
  ['must be a function', ({ a }, p) => p.when(a.gt(5), a.set(1))],
  ['async', ({ a }, p) => p.when(a.gt(5), nothing, async () => a.set(await 1))],
  [
    'generator',
    ({ a }, p) =>
      p.repeat(2, function* () {
        yield a.set(1);
      }),
  ],
  ['object of values', ({ a }) => a.gt(5)],
  ['needs a type', (_, p) => p.variable(int, 0)],
  ['the program, that made it', ({ a }) => a.add(foreign(({ a }) => a))],
  ['the program, that made it', () => foreign(({ a }) => a).gt(1)],
  ['the program, that made it', ({ a }) => foreign(({ list }) => list).push(a)],
  [
    'the program, that made it',
    ({ a }, p) => p.when(a.gt(1).or(foreign(({ condition }) => condition)), nothing),
  ],
  [
    'outside the block',
    ({ a }, p, made = []) =>
      p.when(
        a.gt(1),
        () => void made.push(a.neg()),
        () => a.set(made[0]),
      ),
  ],
  ['partly written', ({ a }, p) => void expect(() => p.when(a.gt(1), () => a.add(0.5))).toThrow()],
])('refuses a body that cannot mean what it says: %s (%#)', (cause, body) => {
  expect(() => write(body)).toThrow(
    expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(cause) }),
  );
});
