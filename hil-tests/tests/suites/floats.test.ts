import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Float, int, openAuto } from '../../../host/index.js';
import { floatOp } from '../../../host/ops/floats.js';
import { ROUNDINGS } from '../../../protocol/instructions.js';
import { Random } from '../../../protocol/random.js';
import { useDevice } from '../support/devices.js';
import { warningsOf } from '../support/emitted-warnings.js';
import { finite, floatCases, scaled, SPECIALS } from '../support/float-cases.js';
import { mpfrResult } from '../support/mpfr.js';

const device = useDevice();

describe.each(['add', 'sub', 'mul', 'div', 'sqrt'])('f%s', (op) => {
  async function agreesWithMpfr(x, y, options) {
    const wanted = mpfrResult(op, x, y, options);
    const got = await device()[`f${op}`](...(op === 'sqrt' ? [x] : [x, y]), options);
    expect(String(got), `${x} ${op} ${y} ${JSON.stringify(options)}`).toBe(wanted);
    expect(String(floatOp(op, x, y, options).onHost())).toBe(wanted);
  }

  it('agrees with MPFR on exact results, ties, near ties and ordinary cases, as the reference does', async () => {
    await fc.assert(
      fc.asyncProperty(floatCases(op), (args) => agreesWithMpfr(...args)),
      { numRuns: 1000 },
    );
  });

  it('agrees with MPFR on zeros, infinities and NaN in every mode', async () => {
    await Promise.all(
      ROUNDINGS.flatMap((rounding) =>
        SPECIALS.flatMap((x) =>
          SPECIALS.map((y) => agreesWithMpfr(x, y, { precision: 10, rounding })),
        ),
      ),
    );
  });

  it('agrees with MPFR at 9,600 bits, and with operands far longer or shorter than the result', async () => {
    const random = new Random(op);
    for (const [first, second, precision] of [
      [9600, 9600, 9600],
      [9000, 40, 24],
      [30, 9000, 5000],
      [3, 5, 9600],
    ]) {
      await agreesWithMpfr(
        scaled(random.integer(first), -first),
        scaled(random.integer(second), -second),
        { precision, rounding: 'nearest' },
      );
    }
  });
});

it('compares', async () => {
  for (const x of SPECIALS) {
    for (const y of SPECIALS) {
      const [a, b] = [x.toNumber(), y.toNumber()];
      expect(await device().fcmp(x, y)).toBe(a === b ? 0 : a < b ? -1 : a > b ? 1 : NaN);
    }
  }
  await fc.assert(
    fc.asyncProperty(finite, async (x) => {
      const further = new Float({
        ...x,
        mantissa: (x.mantissa << 100n) + 1n,
        exponent: x.exponent - 100,
      });
      expect([await device().fcmp(x, x), await device().fcmp(further, x)]).toEqual([
        0,
        x.negative ? -1 : 1,
      ]);
    }),
  );
});

it('compares decimal text exactly, unless a precision is given', async () => {
  for (const math of [device(), await openAuto('')]) {
    for (const [x, y, order, options] of [
      ['9007199254740993', '9007199254740992', 1],
      ['9007199254740993', 9007199254740993n, 0],
      ['-9007199254740993', -(2 ** 53), -1],
      ['0.1', 0.1, -1],
      ['0.1', '0.1000000000000000000000000000000000000001', -1],
      ['0.10', '1e-1', 0],
      ['1e999999999', '1.0000000000000000000000001e999999999', -1],
      ['-0.0', '0', 0],
      ['nan', '1', NaN],
      ['0.1', 0.1, 0, { precision: 53 }],
    ])
      expect(await math.fcmp(x, y, options), `${x}, ${y}`).toBe(order);
  }
});

it('orders neighbouring decimals and floats as fractions of BigInts do', async () => {
  const sign = (gap) => Number(gap > 0n) - Number(gap < 0n);
  await fc.assert(
    fc.asyncProperty(
      fc.bigInt(-(10n ** 40n), 10n ** 40n),
      fc.bigInt(0n, 50n),
      fc.bigInt(0n, 200n),
      fc.bigInt(-1n, 1n),
      async (digits, places, more, nudge) => {
        const text = `${digits}e-${places}`;
        const longer = `${digits * 10n ** more + nudge}e-${places + more}`;
        expect(await device().fcmp(text, longer)).toBe(sign(-nudge));
        const near = (digits << more) / 10n ** places + nudge;
        const binary = `${near < 0n ? '-' : ''}0x${(near < 0n ? -near : near).toString(16)}p-${more}`;
        expect(await device().fcmp(text, binary)).toBe(
          sign((digits << more) - near * 10n ** places),
        );
      },
    ),
  );
});

it("keeps complex and resident values from JavaScript's operators", async () => {
  const [z, resident] = [await device().cmul([1, 2], 2), await device().store(int(8), 1n)];
  expect(z).toStrictEqual({ re: Float.from(2), im: Float.from(4) });
  for (const [value, advice] of [
    [z, 'use its re and im'],
    [resident, 'read()'],
  ]) {
    expect(() => value < 3).toThrow(advice);
    expect(() => Number(value)).toThrow(advice);
    expect(await warningsOf(() => value + 1)).toEqual([expect.stringContaining(advice)]);
  }
  resident.free();
});

it('adds numbers 2^40 binades apart as cheaply as neighbours', async () => {
  const { value, cycles } = await floatOp('sub', 1, `0x1p-${2 ** 40}`, {
    precision: 64,
    rounding: 'zero',
  }).onDevice(device().connection);
  expect(String(value)).toBe('0x1.fffffffffffffffep-1');
  expect(cycles).toBeLessThan(400);
  expect(
    (await device().fmul('1e999999999', '1e-999999999', { precision: 200 })).toDecimal(20),
  ).toBe('1.0000000000000000000');
});

it('works at the highest precision, and names the limit beyond it', async () => {
  const precision = device().maxOperandBits - 64;
  expect((await device().fdiv(1, 3, { precision, rounding: 'zero' })).mantissa).toBe(
    (1n << BigInt(precision)) / 3n,
  );
  await expect(device().fsqrt(2, { precision: precision + 1 })).rejects.toMatchObject({
    code: 'OPERAND_TOO_LONG',
    message: expect.stringContaining(String(precision)),
  });
});

it.each([
  ['EXPONENT_RANGE', (fpga) => fpga.fmul(`0x1p${2 ** 45}`, `0x1p${2 ** 45}`)],
  ['EXPONENT_RANGE', (fpga) => fpga.fdiv(`0x1p-${2 ** 45}`, `0x1p${2 ** 45 + 9}`)],
  ['EXPONENT_RANGE', (fpga) => fpga.fadd('1e99999999999999999999', 1)],
  ['INVALID_ARGUMENT', (fpga) => fpga.fadd(1, 1, { precision: 0 })],
  ['INVALID_ARGUMENT', (fpga) => fpga.fadd(1, 1, { rounding: 'even' })],
  ['INVALID_ARGUMENT', (fpga) => fpga.fadd(1, undefined)],
])('rejects with %s and carries on (%#)', async (code, call) => {
  await expect(call(device())).rejects.toMatchObject({ code });
  expect((await device().fadd(0.1, 0.2)).toNumber()).toBe(0.1 + 0.2);
});

it('takes an exact root of the longest radicand, and refuses a longer one', async () => {
  const root = (1n << BigInt(device().maxOperandBits - 64)) - 1n;
  expect(await device().fsqrt(root * root, { rounding: 'up' })).toEqual(Float.from(root + 1n));
  await expect(device().fsqrt(2n * root * root + 1n)).rejects.toMatchObject({
    code: 'OPERAND_TOO_LONG',
  });
});
