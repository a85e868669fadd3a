import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { referenceModpow } from '../../../firmware-rtl/reference/integers.js';
import { float, int, program } from '../../../host/index.js';
import { useDevice } from '../support/devices.js';
import { finite } from '../support/float-cases.js';
import { natural, nearMultiple, positive, signed } from '../support/operands.js';

const device = useDevice();

it('does integer arithmetic as BigInt does', async () => {
  const code = program({ a: int(900), b: int(900) }, ({ a, b }) => ({
    sum: a.add(b),
    difference: a.sub(b),
    product: a.mul(b),
    quotient: a.div(b),
    remainder: a.rem(b),
    down: a.shift(-37),
    up: b.shift(70),
  }));
  const pairs = fc.oneof(fc.tuple(signed(natural(900)), signed(positive(900))), nearMultiple(898));
  await fc.assert(
    fc.asyncProperty(pairs, async ([a, b]) => {
      const wanted = {
        sum: a + b,
        difference: a - b,
        product: a * b,
        quotient: a / b,
        remainder: a % b,
        down: a >> 37n,
        up: b << 70n,
      };
      expect(await device().run(code, { a, b })).toEqual(wanted);
      expect(code.reference({ a, b })).toEqual(wanted);
    }),
    { numRuns: 400 },
  );
});

it('runs random programs, with nested loops and shared registers, as the reference does', async () => {
  const step = fc.tuple(
    fc.constantFrom(
      'add',
      'sub',
      'mul',
      'div',
      'sqrt',
      'neg',
      'set',
      'set',
      'push',
      'exit',
      'when',
      'loop',
    ),
    fc.nat(),
    fc.nat(),
    fc.constantFrom(20, 64, 100),
  );
  const write = (steps) =>
    program({ x: float(100), y: float(64) }, ({ x, y }, p) => {
      const trace = p.list();
      const block = (outer, depth) => {
        const values = [...outer];
        for (let count = 0; count < 8 && steps.length > 0; count++) {
          const [op, first, second, precision] = steps.shift();
          const [a, b] = [values[first % values.length], values[second % values.length]];
          if (op === 'set') [x, y][second % 2].set(a);
          else if (op === 'push') trace.push(a);
          else if (op === 'exit') p.exitIf(a.gt(b));
          else if (op === 'when') p.when(a.le(b), () => block(values, depth));
          else if (op === 'loop') p.repeat(second % 3, () => block(values, depth + 1));
          else if (op === 'sqrt' || op === 'neg') values.push(a.abs()[op]({ precision }));
          else values.push(a[op](b, { precision }));
        }
        trace.push(values.at(-1));
      };
      p.repeat(2, () => block([x, y], 1));
      return { x, y, trace };
    });
  const settle = async (run) => {
    try {
      return await run();
    } catch (error) {
      return error.code;
    }
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { minLength: 5, maxLength: 30 }),
      finite,
      finite,
      async (steps, x, y) => {
        const code = write([...steps]);
        expect(await settle(() => device().run(code, { x, y }))).toEqual(
          await settle(() => code.reference({ x, y })),
        );
      },
    ),
    { numRuns: 200 },
  );
});

it('leaves a loop early, and counts its rounds', async () => {
  const collatz = program({ n: int(64) }, ({ n }, p) => {
    const steps = p.variable(int(16), 0);
    p.repeat(1000, () => {
      p.exitIf(n.eq(1));
      const odd = n.rem(2);
      p.when(odd.eq(0), () => n.set(n.shift(-1)));
      p.when(odd.eq(0).not(), () => n.set(n.mul(3).add(1)));
      steps.set(steps.add(1));
    });
    return { steps };
  });
  expect(await device().run(collatz, { n: 27n })).toEqual({ steps: 111n });
});

it.each([
  ['DIVISION_BY_ZERO', ({ n }) => ({ out: n.div(n.sub(5)) })],
  ['NEGATIVE_ROOT', ({ n }) => ({ out: n.neg().isqrt() })],
  ['OVERFLOW', ({ n }, p) => (p.repeat(9, () => n.set(n.mul(n))), {})],
  ['OVERFLOW', ({ n }) => (n.set(n.shift(30)), {})],
  ['OVERFLOW', ({ n }) => ({ out: n.toFloat().div(0).trunc(8) })],
  [
    'OVERFLOW',
    ({ n }) => ({
      out: n
        .toFloat()
        .shift(2 ** 30)
        .floor(64),
    }),
  ],
])('fails with %s on the device and on the reference (%#)', async (code, body) => {
  const failing = program({ n: int(32) }, body);
  await expect(device().run(failing, { n: 5n })).rejects.toMatchObject({ code });
  expect(() => failing.reference({ n: 5n })).toThrow(expect.objectContaining({ code }));
  expect(await device().mul(6n, 7n)).toBe(42n);
});

it.each([
  [/instructions, and the device has 2048/, (p, x) => Array.from({ length: 3000 }, () => x.neg())],
  [
    /registers, and the device has 256/,
    (p) => Array.from({ length: 300 }, () => p.variable(int(1), 0)),
  ],
  [
    /words of 32 bits .* the device has \d+/,
    (p) => Array.from({ length: 40 }, () => p.variable(float(100_000), 0)),
  ],
])('names the limit when a program does not fit: %s', async (message, fill) => {
  const large = program({ x: int(8) }, ({ x }, p) => (fill(p, x), {}));
  await expect(device().run(large, { x: 1n })).rejects.toMatchObject({
    code: 'PROGRAM_TOO_LARGE',
    message: expect.stringMatching(message),
  });
});

it.each([
  [
    'outside the block',
    (x, p, leak = []) => (p.repeat(1, () => leak.push(x.neg())), { out: leak[0] }),
  ],
  ['inside a loop', (x, p) => p.exitIf(x.eq(0))],
  ['cannot compare', (x, p) => p.when(x > 1, () => {})],
  ['async', (x, p) => p.repeat(1, async () => {})],
  ['whole number', (x) => x.add(0.5)],
  ['must be a value', () => ({ out: 3 })],
])('explains a mistake in a body: %s', (cause, body) => {
  expect(() => program({ x: int(8) }, ({ x }, p) => body(x, p))).toThrow(cause);
});

describe('a resident value', () => {
  const triple = program({ n: int(4000) }, ({ n }) => (n.set(n.mul(3)), {}));

  it('stays on the device from one program to the next', async () => {
    const [n, other] = await Promise.all([
      device().store(int(4000), 7n ** 1000n),
      device().store(float(80), '-0.1'),
    ]);
    const { bytesSent, bytesReceived } = device().counters;
    await Promise.all(Array.from({ length: 20 }, () => device().run(triple, { n })));
    expect(
      device().counters.bytesSent + device().counters.bytesReceived - bytesSent - bytesReceived,
    ).toBeLessThan(20 * 200);
    expect(await device().modpow(3n, 1000n, 7n ** 900n)).toBe(3n ** 1000n % 7n ** 900n);
    expect(await n.read()).toBe(7n ** 1000n * 3n ** 20n);
    expect((await other.read()).toNumber()).toBe(-0.1);
    await expect(device().run(triple, { n: other })).rejects.toThrow(
      'is int(4000), but the resident value is float(80)',
    );
    for (const each of [n, other]) each.free();
    await expect(n.read()).rejects.toThrow('freed');
  });

  it('is never read after a program that sets it has been cut short', async () => {
    const n = await device().store(int(4000), 1n);
    const controller = new AbortController();
    const calls = [device().run(triple, { n }, controller), device().run(triple, { n }), n.read()];
    controller.abort();
    expect((await Promise.allSettled(calls)).map(({ reason }) => reason?.code)).toEqual([
      'ABORTED',
      'INVALID_ARGUMENT',
      'INVALID_ARGUMENT',
    ]);
    n.free();
  });

  it('is refused when the registers are full, and fits again once some are freed', async () => {
    const type = int(32 * (device().info.units[0].parameters.registerWords / 2));
    const halves = await Promise.all([device().store(type, 1n), device().store(type, 2n)]);
    await expect(device().store(int(1), 1n)).rejects.toMatchObject({ code: 'PROGRAM_TOO_LARGE' });
    halves[0].free();
    const third = await device().store(type, 3n);
    expect(await Promise.all([halves[1].read(), third.read()])).toEqual([2n, 3n]);
    for (const each of [halves[1], third]) each.free();
  });
});

describe('modpow', () => {
  it('agrees with plain powers, for even moduli and negative bases too', async () => {
    await fc.assert(
      fc.asyncProperty(
        signed(natural(200)),
        fc.bigInt(0n, 70n),
        positive(200),
        async (base, exponent, modulus) => {
          const wanted = ((base ** exponent % modulus) + modulus) % modulus;
          expect([
            await device().modpow(base, exponent, modulus),
            referenceModpow(base, exponent, modulus),
          ]).toEqual([wanted, wanted]);
        },
      ),
      { numRuns: 200 },
    );
  });

  it.each([[3n ** 3100n], [1n << 5000n], [(1n << 4800n) - 1n]])(
    'takes an exponent too long for one program (%#)',
    async (exponent) => {
      expect(await device().modpow(-5n, exponent, 1_000_006n)).toBe(
        referenceModpow(-5n, exponent, 1_000_006n),
      );
    },
  );

  it.each([
    ['DIVISION_BY_ZERO', 1n, 0n],
    ['INVALID_ARGUMENT', 1n, -7n],
    ['INVALID_ARGUMENT', -1n, 7n],
  ])('rejects with %s', async (code, exponent, modulus) => {
    await expect(device().modpow(2n, exponent, modulus)).rejects.toMatchObject({ code });
  });
});
