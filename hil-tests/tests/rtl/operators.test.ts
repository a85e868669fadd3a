import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { generateDesign } from '../../../firmware-rtl/generate.js';
import { contentsOf, namedPreset, PRESET_NAMES, presetOf } from '../../../firmware-rtl/presets.js';
import { lintDesign } from '../../../firmware-rtl/toolchain/lint.js';
import { OPERATOR_KINDS, operatorHardware } from '../../../firmware-rtl/units/registry.js';
import { kindOf } from '../../../protocol/unit-info.js';
import { checkOnlineDelay } from '../../harness/on-line.js';
import { Rig } from '../../harness/rig.js';
import { faultsOf, quiet } from '../support/devices.js';

const PRESETS = PRESET_NAMES.filter((name) => name !== 'default' && contentsOf(name).operators);
const rigs = [];
const rigWith = (unit) => rigs.find((rig) => rig.unitNames.includes(unit.split('.')[0]));
const call = (op, args) => rigWith(op).driver.call(op, args);

beforeAll(async () => {
  for (const preset of PRESETS)
    rigs.push(await Rig.open({ device: `sim?preset=${preset}`, log: quiet }));
});
afterAll(() => Promise.all(rigs.map((rig) => rig.close())));

it('has every kind in some preset', () => {
  const held = PRESET_NAMES.flatMap((name) =>
    namedPreset(name).slots.map(({ unit }) => kindOf(unit.name)),
  );
  expect(held).toEqual(expect.arrayContaining(OPERATOR_KINDS));
});

it.each(PRESETS)('passes generated cases on every unit of the preset %s', async (preset) => {
  expect(await faultsOf(rigs[PRESETS.indexOf(preset)], preset === 'fir' ? 32 : 120)).toEqual([]);
});

it('has exactly these on-line delays', async () => {
  const delays = {
    rcns_add: 3,
    rcns_multiply: 6,
    rcns_square: 6,
    rcns_conjugate: 6,
    rcns_constant: 5,
    rcns_divide: 9,
    rcns_root: 7,
    rcns_narrow: 5,
    online_add: 3,
    online_multiply: 4,
    online_divide: 7,
    online_root: 4,
    online_multiply_add2: 3,
    online_multiply_add32: 3,
    online_rotation: 10,
  };
  const checks = Object.entries(delays).map(async ([unit, delay]) => {
    const target = rigWith(unit).target(unit);
    const testCase = { unit, op: unit, args: target.family.operations[unit].onlineArgs };
    // The check counts leading digits among those given.
    const lag =
      delay -
      2 +
      operatorHardware({ name: unit, ...target.queue.info.parameters }).format.firstPosition;
    expect(await checkOnlineDelay(target, testCase, lag), unit).toBeUndefined();
    expect(await checkOnlineDelay(target, testCase, lag - 1), unit).toMatch(
      /result digits are out/,
    );
  });
  await Promise.all(checks);
});

it('holds the floating operators to these delays, normaliser included', () => {
  const delays = ['rcns', 'online'].map((preset) =>
    namedPreset(preset).slots.flatMap(({ unit }) =>
      unit.name.includes('_float_') ? unit.lag + 1 : [],
    ),
  );
  // The generated cases check each on the device. In order: add, multiply, divide, root, and the rest.
  expect(delays).toEqual([
    [8, 11, 14, 13, 11, 11, 10],
    [6, 8, 9, 6],
  ]);
});

it('holds our networks to these delays', () => {
  const lags = namedPreset('networks').slots.flatMap(({ unit }) =>
    'network' in unit ? unit.lag + 1 : [],
  );
  expect(lags).toEqual([26, 13, 21, 117]);
});

describe('a run', () => {
  const run = (op, ...args) => rigWith(op).run({ unit: op, op, args });

  it.each([
    ['online_float_add', [3n, -1n, 5n, 2n], [43n, -1n]],
    ['online_float_add', [3n, 0n, -6n, -1n], [0n, 0n]],
    ['online_float_divide', [1n, 0n, 0n, 0n], [0n, 1n]],
    ['online_float_multiply', [1n, 2000n, 1n, 2000n], [0n, 2n]],
    ['rcns_float_multiply', [1n, 2n, 0n, 3n, 4n, 5n], [-5n, 10n, 5n]],
    ['online_complex_multiply', [1n, 0n, 2n, 0n, 3n, 0n, 4n, 0n], [-5n, 0n, 5n, 1n]],
  ])('of %s holds values, written as its arguments are (%#)', async (op, args, values) => {
    expect(await run(op, ...args)).toMatchObject({
      results: values,
      expected: values,
      error: 0n,
      fault: undefined,
    });
  });

  it('of a floating unit shows both values when they differ', async () => {
    const target = rigWith('online_float_add').target('online_float_add');
    const { digits } = await run('online_float_add', 3n, -1n, 5n, 2n);
    const { layout } = target.family.operations.online_float_add;
    expect(layout([3n, -1n, -5n, 2n]).judge(digits)).toMatchObject({
      results: [43n, -1n],
      fault:
        'given x = 1.5, y = -20; it gave z = 21.5 but the reference gives -18.5, give or take 0.0000011',
    });
  });

  it('of the rotation holds its exponents as they are, and allows them no error', async () => {
    const args = [3n << 30n, 0n, 1n << 31n, 1n];
    const { results, expected, digits } = await run('online_rotation', ...args);
    expect(results.filter((_, index) => index % 2)).toEqual([-1n, 0n]);
    const { layout } =
      rigWith('online_rotation').target('online_rotation').family.operations.online_rotation;
    expect(layout(args).judge(digits, expected).fault).toBeUndefined();
    expect(layout(args).judge(digits, expected.with(1, 0n)).fault).toContain(
      'give or take 2, 0, 2, 0',
    );
  });
});

describe("the papers' examples", () => {
  const fixed = (bits, ...values) => values.map((value) => BigInt(value * 2 ** bits));

  it.each([
    ['rcns_multiply', [9 / 32, 13 / 32, 11 / 16, -5 / 32], [263 / 1024, 241 / 1024]],
    ['rcns_divide', [-223 / 4096, -97 / 2048, -1 / 8, 13 / 16], [-3 / 64, 19 / 256]],
    ['rcns_root', [11 / 32, 117 / 128], [13 / 16, 9 / 16]],
    ['rcns_from_binary', [-7 / 16, -21 / 32], [-7 / 16, -21 / 32]],
    ['online_add', [165 / 256, 121 / 256], [286 / 256]],
  ])('%s', async (op, args, results) => {
    expect(await call(op, fixed(24, ...args))).toEqual(fixed(24, ...results));
  });

  it('21 x 38.5, and then the other modes of the reconfigurable multiplier', async () => {
    const results = await Promise.all([
      call('rcns_reconfigurable.real', [21n, 77n]),
      call('rcns_reconfigurable.complex', [3n, 4n, 5n, -128n]),
      call('rcns_reconfigurable.sums', [1n, 2n, 3n, 4n, 5n, 6n, 7n, -128n]),
    ]);
    expect(results).toEqual([[1617n], [527n, -364n], [-733n, 10n]]);
  });
});

// Digit selection sees only the head of a radicand or a divisor, and the root's seed is a table of those.
it.each([
  ['rcns_root', 3, []],
  ['rcns_divide', 6, [-(2n ** 24n) + 1n, 2n ** 25n - 1n]],
])('%s converges from every head', async (op, least, dividend) => {
  const sixteenths = (most) => Array.from({ length: 2 * most + 1 }, (_, index) => index - most);
  const heads = sixteenths(15)
    .flatMap((re) => sixteenths(31).map((im) => [re, im]))
    .filter((parts) => parts.some((part) => Math.abs(part) >= least));
  const trials = await Promise.all(
    heads.map((parts) => {
      const args = [
        ...dividend,
        ...parts.map((part) => (BigInt(part) << 20n) + BigInt(Math.sign(part))),
      ];
      return rigWith(op).run({ unit: op, op, args });
    }),
  );
  expect(trials.flatMap(({ fault }) => fault ?? [])).toEqual([]);
});

it('accumulates as many of the largest terms as a job may have', async () => {
  const terms = Array(256).fill([-32768n, -32768n, -32768n, -32768n]).flat();
  expect(await call('rcns_three_mac', terms)).toEqual([0n, 2n ** 39n]);
  const wide = Array(256).fill([15n, 15n, 15n, -15n, 15n, 15n, -15n, -15n]).flat();
  for (const unit of ['rcns_selector_mac', 'rcns_shift_add_mac'])
    expect(await call(unit, wide)).toEqual([256n * 450n, -256n * 450n]);
});

it.each([
  ['rcns_add', [1n], 'needs 4 arguments; got 1'],
  ['rcns_add', [1n << 24n, 0n, 0n, 0n], 'argument 1 of rcns_add must be from 0 to 2^24 - 1'],
  ['rcns_divide', [1n, 0n, 5n, 5n], 'must reach 6/16 in size'],
  ['online_root', [1], 'a list of bigints'],
  ['fibonacci_sign', [], 'there is fibonacci_sign.minimum'],
  ['rcns_three_mac', [32768n, 0n, 0n, 0n], 'does not fit the 16 bits'],
  ['online_float_add', [], 'takes evaluate()'],
])('refuses %s of bad arguments (%#)', async (op, args, cause) => {
  await expect(call(op, args)).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining(cause),
  });
});

it.each([
  [{ name: 'rcns_cube', precision: 24 }, 'rcns_add, rcns_cma'],
  [{ name: 'rcns_add', precision: 257 }, 'from 8 to 256'],
  [{ name: 'rcns_fir', precision: 24 }, 'no taps'],
  [{ name: 'rcns_three_mac', precision: 7 }, 'even'],
  [{ name: 'online_multiply_add', precision: 24, radix: 3 }, 'radix must be'],
])('does not generate %j', (config, cause) => {
  expect(() => operatorHardware(config)).toThrow(cause);
});

describe.each([
  [
    'the shortest',
    [
      ...['rcns_complex', 'online_hypot_ratio', 'online_rotation', 'rcns_root', 'rcns_css'].map(
        (name) => ({ name, precision: 8 }),
      ),
      ...['rcns_divide', 'rcns_to_binary', 'rcns_from_binary', 'rcns_conjugate'].map((name) => ({
        name,
        precision: 9,
      })),
      ...['rcns_reconfigurable', 'rcns_three_mac', 'rcns_shift_add_mac'].map((name) => ({
        name,
        precision: 2,
      })),
      { name: 'rcns_fir', precision: 9, taps: 3 },
      { name: 'online_recurrence', precision: 9, radix: 4, unknowns: 4, terms: 3 },
      { name: 'online_multiply_add', precision: 8, radix: 32 },
      { name: 'fibonacci_twos', precision: 8 },
    ],
  ],
  [
    'long',
    [
      { name: 'rcns_complex', precision: 256 },
      { name: 'online_float_root', precision: 113 },
      { name: 'rcns_reconfigurable', precision: 18 },
      { name: 'rcns_cma', precision: 128 },
      { name: 'fibonacci_ones', precision: 256 },
    ],
  ],
])('at %s precisions', (title, operators) => {
  const preset = presetOf('sizes', { operators }, { kind: 'dma' });

  it('passes the full lint and generated cases', async () => {
    await lintDesign(generateDesign(preset), quiet);
    const rig = await Rig.open({
      device: 'sim',
      preset,
      log: quiet,
      emulator: { flavour: 'brief' },
    });
    try {
      expect(await faultsOf(rig, title === 'long' ? 40 : 120)).toEqual([]);
      if (title === 'long') return;
      // Ligomenides and Newcomb's 31, in its minimum and maximum forms, and its negative.
      const code = async (op, value) => (await rig.driver.call(`fibonacci_twos.${op}`, [value]))[0];
      expect(await code('encode', 31n)).toBe(0b1010010n);
      expect(await code('maximum', 0b1010010n)).toBe(0b0111110n);
      expect(await code('negate', 0b1010010n)).toBe(0b11000010n);
    } finally {
      await rig.close();
    }
  });
});
