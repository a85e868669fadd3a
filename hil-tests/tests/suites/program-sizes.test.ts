import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Float, float, int, program } from '../../../host/index.js';
import { useDevice } from '../support/devices.js';

const device = useDevice();

const plain = (results) =>
  Object.fromEntries(
    Object.entries(results).map(([name, value]) => [
      name,
      value instanceof Float ? value.toNumber() : value,
    ]),
  );

async function expectResults(code, inputs, wanted) {
  expect(plain(await device().run(code, inputs))).toEqual(wanted);
  expect(plain(code.reference(inputs))).toEqual(wanted);
}

describe('an integer that has outgrown its declared bits', () => {
  it('becomes a float exactly, and passes that precision on', async () => {
    const code = program({}, (_, p) => {
      const n = p.variable(int(8), 0);
      p.repeat(1001, () => n.set(n.add(1)));
      const x = n.toFloat();
      return {
        x,
        next: x.add(1),
        minus: x.neg(),
        byText: x.add('2001'),
        cut: n.toFloat({ precision: 8 }),
      };
    });
    await expectResults(code, {}, { x: 1001, next: 1002, minus: -1001, byText: 3002, cut: 1000 });
  });

  it('has room for its product, shift and powers', async () => {
    const code = program({}, (_, p) => {
      const n = p.variable(int(8), 70_000);
      return { square: n.mul(n), up: n.shift(20), power: n.sub(1).modpow(3n, n) };
    });
    await expectResults(code, {}, { square: 4_900_000_000n, up: 70_000n << 20n, power: 69_999n });
  });

  it('is read whole by steps that come before the one that sets it', async () => {
    const code = program({ n: int(8) }, ({ n }, p) => {
      const [last, above] = [p.variable(float(53), 0), p.variable(int(1), 0)];
      p.repeat(2, () => {
        last.set(n.toFloat().add(2));
        p.when(n.toFloat().gt('1000.9'), () => above.set(1));
        n.set(1001);
      });
      return { last, above };
    });
    await expectResults(code, { n: 1n }, { last: 1003, above: 1n });
    expect(() => code.reference({ n: 256n })).toThrow('its type holds 8');
  });

  it('may come from trunc or floor', async () => {
    const code = program({ x: float(53) }, ({ x }) => ({
      cut: x.trunc(8).toFloat(),
      square: x.floor(8).mul(x.floor(8)),
    }));
    await expectResults(code, { x: -70_000.5 }, { cut: -70_000, square: 70_001n ** 2n });
  });

  it('may be a resident value that another program set', async () => {
    const n = await device().store(int(8), 1n);
    const read = program({ n: int(8) }, ({ n }) => ({ x: n.toFloat(), square: n.mul(n) }));
    const [, results] = await Promise.all([
      device().run(
        program({ n: int(8) }, ({ n }) => (n.set(70_001), {})),
        { n },
      ),
      device().run(read, { n }),
    ]);
    expect(plain(results)).toEqual({ x: 70_001, square: 70_001n ** 2n });
    n.free();
  });

  it('is held to the longest operand by its declared bits', async () => {
    const most = device().maxOperandBits;
    const code = program({ n: int(most - 8) }, ({ n }) => {
      n.set(n.mul(255));
      return { product: n.mul(3).mul(3) };
    });
    const n = 2n ** BigInt(most - 8) - 1n;
    expect((await device().run(code, { n })).product - 2295n * n).toBe(0n);
  });
});

it('keeps the declared precision for an integer that cannot outgrow it', async () => {
  const code = program({ n: int(53) }, ({ n }, p) => ({
    root: n.toFloat().sqrt(),
    third: p.variable(int(53), n.div(2)).toFloat().div(3),
  }));
  const wanted = { root: Float.from(Math.SQRT2), third: Float.from(1 / 3) };
  expect(await device().run(code, { n: 2n })).toEqual(wanted);
  expect(code.reference({ n: 2n })).toEqual(wanted);
});

describe('random integer programs', () => {
  const NAMES = ['a', 'b', 'c'];
  const size = (x) => (x < 0n ? -x : x);
  const fail = (code) => {
    throw Object.assign(new Error(code), { code });
  };
  const within = (bits, x) => (size(x) >> BigInt(32 * Math.ceil(bits / 32)) ? fail('OVERFLOW') : x);
  const nonzero = (x) => (x === 0n ? fail('DIVISION_BY_ZERO') : x);
  const root = (x) => {
    let found = 0n;
    for (let bit = 1n << BigInt(x.toString(2).length); bit > 0n; bit >>= 1n)
      if ((found + bit) ** 2n <= x) found += bit;
    return found;
  };

  /** Each as a program writes it, and as plain BigInt has it. `k` is a small constant. */
  const OPERATIONS = {
    add: [(x, y) => x.add(y), (x, y) => x + y],
    sub: [(x, y) => x.sub(y), (x, y) => x - y],
    mul: [(x, y) => x.mul(y), (x, y) => x * y],
    div: [(x, y) => x.div(y), (x, y) => x / nonzero(y)],
    rem: [(x, y) => x.rem(y), (x, y) => x % nonzero(y)],
    neg: [(x) => x.neg(), (x) => -x],
    root: [(x) => x.abs().isqrt(), (x) => root(size(x))],
    offset: [(x, _, k) => x.add(1001 * k), (x, _, k) => x + 1001n * BigInt(k)],
    shift: [(x, _, k) => x.shift(k), (x, _, k) => x << BigInt(k)],
    cube: [(x, y) => x.abs().modpow(3n, y.abs()), (x, y) => size(x) ** 3n % nonzero(size(y))],
    floor: [(x) => x.toFloat().shift(-1).floor(33), (x) => within(33, x >> 1n)],
    trunc: [(x) => x.toFloat().neg().trunc(3), (x) => within(3, -x)],
  };
  const TESTS = {
    lt: (x, y) => x < y,
    le: (x, y) => x <= y,
    eq: (x, y) => x === y,
    ge: (x, y) => x >= y,
    gt: (x, y) => x > y,
  };

  const name = fc.constantFrom(...NAMES);
  const oneOf = (table) => fc.constantFrom(...Object.keys(table));
  const expression = fc.memo((depth) =>
    depth <= 1
      ? name
      : fc.oneof(
          name,
          fc.tuple(
            oneOf(OPERATIONS),
            expression(depth - 1),
            expression(depth - 1),
            fc.integer({ min: -20, max: 20 }),
          ),
        ),
  );
  const condition = fc.memo((depth) => {
    const comparison = fc.tuple(oneOf(TESTS), name, name);
    if (depth <= 1) return comparison;
    const part = condition(depth - 1);
    return fc.oneof(
      comparison,
      fc.tuple(fc.constant('not'), part),
      fc.tuple(fc.constantFrom('and', 'or'), part, part),
    );
  });
  const block = fc.memo((depth) => {
    const simple = [
      fc.tuple(fc.constant('set'), name, expression(3)),
      fc.tuple(fc.constant('push'), expression(3)),
      fc.tuple(fc.constant('exit'), condition(3)),
    ];
    const inner = depth > 1 && block(depth - 1);
    const nested = inner
      ? [
          fc.tuple(
            fc.constant('when'),
            condition(4),
            inner,
            fc.option(inner, { nil: undefined, freq: 2 }),
          ),
          fc.tuple(fc.constant('repeat'), fc.nat(3), inner),
        ]
      : [];
    return fc.array(fc.oneof(simple[0], simple[1], ...simple, ...nested), {
      minLength: 1,
      maxLength: 4,
    });
  });

  function write(bits, statements) {
    return program({ a: int(bits.a), b: int(bits.b) }, ({ a, b }, p) => {
      const variables = { a, b, c: p.variable(int(bits.c), 1_000_003) };
      const [integers, floats] = [p.list(), p.list()];
      const value = (node) =>
        variables[node] ?? OPERATIONS[node[0]][0](value(node[1]), value(node[2]), node[3]);
      const test = ([op, ...parts]) => {
        const [first, second] = parts.map(op in TESTS ? value : test);
        return op === 'not' ? first.not() : first[op](second);
      };
      const run = (list) => {
        for (const [kind, first, second, third] of list) {
          if (kind === 'set') variables[first].set(value(second));
          if (kind === 'exit') p.exitIf(test(first));
          if (kind === 'when') p.when(test(first), () => run(second), third && (() => run(third)));
          if (kind === 'repeat') p.repeat(first, () => run(second));
          if (kind !== 'push') continue;
          const pushed = value(first);
          integers.push(pushed);
          floats.push(pushed.toFloat());
        }
      };
      p.repeat(2, () => run(statements));
      return { ...variables, integers, floats };
    });
  }

  function calculate(bits, statements, inputs) {
    const variables = { ...inputs, c: 1_000_003n };
    const integers = [];
    const value = (node) =>
      variables[node] ?? OPERATIONS[node[0]][1](value(node[1]), value(node[2]), node[3]);
    const holds = ([op, x, y]) => {
      if (op === 'not') return !holds(x);
      if (op === 'and') return holds(x) && holds(y);
      return op === 'or' ? holds(x) || holds(y) : TESTS[op](value(x), value(y));
    };
    const exits = (list) =>
      list.some(([kind, first, second, third = []]) => {
        if (kind === 'exit') return holds(first);
        if (kind === 'when') return exits(holds(first) ? second : third);
        if (kind === 'set') variables[first] = within(bits[first], value(second));
        if (kind === 'push') integers.push(value(first));
        if (kind === 'repeat') for (let left = first; left > 0 && !exits(second);) left--;
        return false;
      });
    exits([['repeat', 2, statements]]);
    return { ...variables, integers, floats: integers };
  }

  async function outcome(run) {
    try {
      const results = await run();
      return { ...results, floats: results.floats.map((each) => each.toBigInt?.() ?? each) };
    } catch (error) {
      return error.code ?? error;
    }
  }

  it('agree with plain BigInt: on the device, on the reference, and on resident values', async () => {
    const width = fc.constantFrom(1, 3, 8, 20, 31, 32, 33, 40, 70);
    const raw = fc.bigInt(-(2n ** 70n), 2n ** 70n);
    let outgrown = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.record({ a: width, b: width, c: width }),
        block(3),
        block(2),
        raw,
        raw,
        async (bits, statements, later, a, b) => {
          const inputs = { a: a % 2n ** BigInt(bits.a), b: b % 2n ** BigInt(bits.b) || 1n };
          const code = write(bits, statements);
          const wanted = await outcome(() => calculate(bits, statements, inputs));
          expect(await outcome(() => code.reference(inputs))).toEqual(wanted);
          const stored = { ...inputs, a: await device().store(int(bits.a), inputs.a) };
          try {
            expect(await outcome(() => device().run(code, stored))).toEqual(wanted);
            if (typeof wanted === 'string') return;
            if (NAMES.some((each) => size(wanted[each]) >> BigInt(bits[each]))) outgrown++;
            expect(await outcome(() => device().run(write(bits, later), stored))).toEqual(
              await outcome(() => calculate(bits, later, { ...inputs, a: wanted.a })),
            );
          } finally {
            stored.a.free();
          }
        },
      ),
      { numRuns: 200 },
    );
    expect(outgrown).toBeGreaterThan(30);
  });
});
