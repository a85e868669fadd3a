import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { generateDesign } from '../../../firmware-rtl/generate.js';
import { presetOfUnits } from '../../../firmware-rtl/presets.js';
import { lintDesign } from '../../../firmware-rtl/toolchain/lint.js';
import { Driver } from '../../../host/api/driver.js';
import { float, int, network, program } from '../../../host/index.js';
import { Random } from '../../../protocol/random.js';
import { runNetworkCase } from '../../cases/network-cases.js';
import { describeUnit } from '../../harness/catalog.js';
import { Rig } from '../../harness/rig.js';
import { jsonLines, longhand, ROOT, scratchFolder } from '../support/command.js';
import { faultsOf, quiet, useDevice } from '../support/devices.js';

const folder = scratchFolder();
const real = float(20);
const of = (body) => program({ a: real, b: real, c: real }, body);

// Paths of very different length meet here, and each sum can cancel.
const quadratic = network(
  'quadratic',
  of(({ a, b, c }) => {
    const root = b.mul(b).sub(a.mul(c).mul(4)).sqrt();
    return {
      low: b.neg().sub(root).div(a.shift(1)),
      high: root.sub(b).div(a.shift(1)),
      size: c.abs(),
      a,
    };
  }),
);
const nothing = network(
  'nothing',
  of(({ a, b, c }) => ({ z: a.sub(a).mul(b).add(b.sub(b).sqrt()).add(c.sub(0.1)) })),
);
const moebius = network(
  'moebius',
  of(({ a, b, c }) => ({
    z: a.sub(b).div(a.mul(b.conj()).add(1)).sqrt().add(c.mul(3)),
    size: c.abs().shift(-1),
  })),
  { complex: true },
);
const networks = [quadratic, nothing, moebius];

describe("networks of the user's", () => {
  const transfers = [];
  let rig;
  beforeAll(async () => {
    const emulator = { onTransfer: (transfer) => transfers.push(transfer) };
    rig = await Rig.open({ device: 'sim', units: networks, emulator, log: quiet });
  });
  afterAll(() => rig.close());
  const evaluate = async (...args) =>
    Object.values(await rig.driver.evaluate(...args)).flatMap((value) =>
      ('re' in value ? [value.re, value.im] : [value]).map(
        (part) => Number(part.toNumber().toPrecision(5)) + 0,
      ),
    );

  it('give their first digit within the latency that is derived', async () => {
    for (const each of networks) {
      for (const [a, b, c] of [
        [1, 5, 4],
        [1, 2, 1],
        [1, 1 + 2 ** -19, 0.1],
        [0, 0, 0],
      ]) {
        transfers.length = 0;
        await rig.driver.evaluate(each, { a, b, c });
        await expect.poll(() => transfers.some(({ streams }) => streams.includes('z'))).toBe(true);
        const [x, z] = ['x', 'z'].map(
          (name) => transfers.find(({ streams }) => streams.includes(name)).cycle,
        );
        // The port registers a beat once, and a result digit twice.
        expect(z - x - 3).toBeGreaterThanOrEqual(each.latency.least);
        expect(z - x - 3).toBeLessThanOrEqual(each.latency.most);
        const { digitBeats, trailerBeats } = each.unit.format;
        await expect
          .poll(() => transfers.filter(({ streams }) => streams.includes('z')).length)
          .toBe(digitBeats + trailerBeats);
      }
    }
  });

  it('say so when a case can only be required to end', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const run = (...values) =>
      rig.run({ unit: 'quadratic', op: 'quadratic', args: values.flatMap((value) => [value, 0n]) });
    expect(await run(1n, 5n, 4n)).toMatchObject({ unchecked: false, fault: undefined });
    expect(warn).not.toHaveBeenCalled();
    // The errors of b² and 4ac decide the sign of their difference.
    expect(await run(1n, 2n, 1n)).toMatchObject({ unchecked: true, fault: undefined });
    expect(warn.mock.calls[0][0]).toContain('some cases of quadratic only had to end');
    warn.mockRestore();
  });

  it('pass the full lint, and their generated cases', async () => {
    await lintDesign(
      generateDesign(
        presetOfUnits(
          networks.map(({ unit }) => unit),
          { kind: 'dma' },
        ),
      ),
      quiet,
    );
    expect(await faultsOf(rig, 200)).toEqual([]);
  });

  it('end, whatever cancels or is zero', async () => {
    expect(await evaluate(quadratic, { a: 1, b: -5, c: 6 })).toEqual([2, 3, 6, 1]);
    expect(await evaluate(quadratic, { a: 1, b: 2, c: 1 })).toEqual([-1, -1, 1, 1]);
    expect(await evaluate(quadratic, { a: 0, b: 0, c: -0.5 })).toEqual([NaN, NaN, 0.5, 0]);
    expect(await evaluate(quadratic, { a: 1, b: 0, c: 1 })).toEqual([NaN, NaN, 1, 1]);
    expect(await evaluate(nothing, { a: 7, b: -3, c: 1.1 })).toEqual([1]);
    expect(await evaluate(moebius, { a: [1, 2], b: [1, 2], c: [3, -4] })).toEqual([9, -12, 2.5, 0]);
    expect(await evaluate(moebius, { a: -4, b: 0, c: 0 })).toEqual([0, 2, 0, 0]);
  });

  it.each([
    [quadratic, { a: 1, b: '0x1p1500', c: 1 }, 'EXPONENT_RANGE'],
    [quadratic, { a: 1, b: 1 }, 'INVALID_ARGUMENT'],
    [quadratic, { a: 1, b: [1, 1], c: 1 }, 'INVALID_ARGUMENT'],
    [
      network(
        'nothing',
        of(({ a, b, c }) => ({ z: a.add(b).add(c) })),
      ),
      { a: 1, b: 1, c: 1 },
      'UNSUPPORTED',
    ],
  ])('refuse what they cannot evaluate (%#)', async (which, inputs, code) => {
    await expect(rig.driver.evaluate(which, inputs)).rejects.toMatchObject({ code });
  });
});

it.each([
  [program({ n: int(8) }, ({ n }) => ({ n })), 'must be a float'],
  [of(({ a, b }) => ({ z: a.add(b) })), 'every input must be used by an output; got c'],
  [of(({ a, b, c }) => ({ z: a.add(b, { rounding: 'up' }).add(c) })), 'no rounding modes'],
  [
    of(({ a, b, c }, p) => (p.repeat(2, () => a.set(b.add(c))), { a })),
    'write a loop in JavaScript',
  ],
  [program({ a: float(300) }, ({ a }) => ({ a })), 'from 8 to 256'],
  [
    program({ 'a\nendmodule': real }, (inputs) => ({ z: Object.values(inputs)[0] })),
    'at most 32 letters',
  ],
])('makes no network of what cannot flow (%#)', (code, cause) => {
  expect(() => network('bad', code)).toThrow(cause);
});

describe("Tu's SVD cell", () => {
  const device = useDevice(() => Driver.open('sim?preset=networks', { log: quiet }));
  const random = new Random('cell');
  const drawn = Array.from({ length: 40 }, () =>
    [1, 2, 3, 4].map(() => random.below(2001) / 1000 - 1),
  );

  it('may underflow where a sum that could hold noise holds none', async () => {
    const rig = await Rig.open({ device: 'sim?preset=networks', log: quiet });
    const args = [-128n, 0n, 32n, -2048n, -1n, 0n, 0n, 0n];
    const trial = rig.run({ unit: 'online_svd_cell', op: 'online_svd_cell', args });
    expect((await trial.finally(() => rig.close())).fault).toBeUndefined();
  });

  it('makes a block diagonal, even one that is so already', async () => {
    for (const [a, b, c, d] of [
      [1, 0, 0, 1],
      [0, 0, 0, 0],
      [2, 1, 1, 2],
      [0, 1, -1, 0],
      [1, 2, 2, 4],
      [3, 1e-6, 0, -3],
      ...drawn,
    ]) {
      const results = await device().evaluate('online_svd_cell', { a, b, c, d });
      const [p, q, c1, s1, c2, s2] = Object.values(results).map((value) => value.toNumber());
      const rebuilt = [
        c1 * p * c2 + s1 * q * s2,
        -c1 * p * s2 + s1 * q * c2,
        -s1 * p * c2 + c1 * q * s2,
        s1 * p * s2 + c1 * q * c2,
      ];
      [a, b, c, d].forEach((entry, index) => expect(rebuilt[index]).toBeCloseTo(entry, 5));
      for (const length of [Math.hypot(c1, s1), Math.hypot(c2, s2)])
        expect(length).toBeCloseTo(1, 5);
    }
  });

  it.each([-199, -480, -600, -5000])(
    'finds the singular values of a block times 2^%i',
    async (scale) => {
      const [a, b, c, d] = [3, 0, 4, 5].map((entry) => `0x${entry}p${scale}`);
      const { p, q } = await device().evaluate('online_svd_cell', { a, b, c, d });
      const fields = { op: 'online_svd_cell', args: [a, b, c, d] };
      const { connection } = device();
      const { operations } = describeUnit(connection.unitNamed('online_svd_cell').info, []);
      const { result, error } = await runNetworkCase(
        connection,
        operations.online_svd_cell,
        fields,
      );
      expect([result.slice(0, 2), error]).toEqual([[String(p), String(q)], undefined]);
      const squares = [p, q].map(
        (value) => (Number(value.mantissa) * 2 ** (value.exponent - scale)) ** 2,
      );
      expect(squares).toEqual([expect.closeTo(5, 3), expect.closeTo(45, 3)]);
    },
  );
});

it('runs a network from a case file, and holds it to what is expected', async () => {
  const path = join(folder, 'cases.csv');
  writeFileSync(
    path,
    'op,a,b,c,expect,precision\nlength,3,4,2,2.5,53\nlength,0.3,0.4,1,0.5\nlength,3,4,0,nan\nlength,3,4,2,2.50001\nlength,3,4',
  );
  const { status, stdout, stderr } = await longhand([
    'run',
    path,
    '--json',
    '--with',
    join(ROOT, 'examples/length.network.ts'),
  ]);
  expect(jsonLines(stdout)).toMatchObject([
    { ok: true, result: ['0x1.4p+1'] },
    { ok: true },
    { ok: true, result: ['nan'] },
    {
      ok: false,
      error: expect.stringContaining('it gave ratio = 2.5 but the case expects 2.50001'),
    },
    { ok: false, error: expect.stringContaining('3 arguments') },
  ]);
  expect(stderr).toContain('length works to its own 24 bits');
  expect(status).toBe(1);
});
