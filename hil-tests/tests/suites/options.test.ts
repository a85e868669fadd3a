import { lastValueFrom } from 'rxjs';
import { expect, it } from 'vitest';
import { streamRoot } from '../../../host/api/streams/index.js';
import {
  float,
  Float,
  int,
  network,
  open,
  openAuto,
  openPool,
  program,
} from '../../../host/index.js';
import { useDevice } from '../support/devices.js';
import { warningsOf } from '../support/emitted-warnings.js';

const device = useDevice();
const MATRIX = [
  [1, 2],
  [3, 4],
];
const square = program({ a: int(8) }, ({ a }) => ({ b: a.mul(a) }));
const written = (step) => program({ x: float(53), n: int(8) }, (inputs) => ({ y: step(inputs) }));

const METHODS = {
  mul: [2n, 3n],
  divrem: [2n, 3n],
  isqrt: [2n],
  modpow: [2n, 3n, 5n],
  fadd: [2, 3],
  fsub: [2, 3],
  fmul: [2, 3],
  fdiv: [2, 3],
  fsqrt: [2],
  fcmp: [2, 3],
  sincos: [1],
  atan2: [1, 2],
  hypot: [1, 2],
  rotate: [1, 2, 3],
  cadd: [2, 3],
  csub: [2, 3],
  cmul: [2, 3],
  cfma: [2, 3, 4],
  cdiv: [2, 3],
  csqrt: [2],
  run: [square, { a: 3n }],
  store: [int(8), 3n],
  qr: [MATRIX],
  svd: [MATRIX],
  singularValues: [MATRIX],
  leastSquares: [MATRIX, [1, 2]],
  complexSvd: [MATRIX],
  evaluate: ['rcns_complex', {}],
  call: ['rcns_complex', []],
};

const CALLS = {
  open: (options) => open('sim', options),
  openPool: (options) => openPool(['sim'], options),
  openAuto: (options) => openAuto('', options),
  'a call on the host': async (options) => (await openAuto('')).mul(2n, 3n, options),
  'Float.from': (options) => Float.from('0.1', options),
  "a program's div": (options) => written(({ x }) => x.div(3, options)),
  "a program's sqrt": (options) => written(({ x }) => x.sqrt(options)),
  "a program's toFloat": (options) => written(({ n }) => n.toFloat(options)),
  streamRoot: (options) => lastValueFrom(streamRoot(device(), [Uint8Array.of(64)], options)),
  ...Object.fromEntries(
    Object.entries(METHODS).map(([name, args]) => [
      name,
      (options) => device()[name](...args, options),
    ]),
  ),
};

it.each(Object.entries(CALLS))('%s refuses options that it would ignore', async (_, call) => {
  for (const [options, cause] of [
    [1000, 'must be an object, as in { name: value }; got number'],
    ['zero', 'got string'],
    [null, 'got null'],
    [[], 'got an array'],
    [new AbortController().signal, '{ signal }'],
    [{ signal: {} }, 'signal must be an AbortSignal'],
    [{ log: true }, 'log must be a function'],
  ]) {
    await expect(async () => call(options)).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining(cause),
    });
  }
});

/** Some of the calls are refused for their arguments, which must not hide the warning. */
const settle = async (call) =>
  (await Promise.allSettled([(async () => call())()]))[0].value?.close?.();

it.each(Object.entries(CALLS))(
  '%s warns once of a key that it does not know',
  async (name, call) => {
    const options = { [`${name}?`]: 1, unset: undefined };
    const warnings = await warningsOf(async () => {
      await settle(() => call(options));
      if (!name.startsWith('open')) await settle(() => call(options));
    });
    expect(warnings).toEqual([expect.stringContaining(`"${name}?" in the options of`)]);
  },
);

it.each([
  ['did you mean "precision"?', () => device().fsqrt(2, { precison: 200 })],
  ['did you mean "rounding"?', () => Float.from('0.1', { round: 'up' })],
  ['did you mean "maxSweeps"?', () => device().svd(MATRIX, { maxsweeps: 9 })],
  ['did you mean "timeoutMs"?', () => openAuto('', { timeout: 9 })],
  ['did you mean "bytes"?', () => CALLS.streamRoot({ byte: 9 })],
  ['as in "sim?preset=quad"', () => open('sim', { preset: 'quad' })],
  ['"rounding" in the options of sincos is ignored', () => device().sincos(1, { rounding: 'up' })],
  ['"rounding" in the options of isqrt is ignored', () => device().isqrt(2n, { rounding: 'up' })],
  ['"timeoutMs" in the options of mul is ignored', () => device().mul(2n, 3n, { timeoutMs: 1 })],
  [
    '"precision" in the options of run is ignored',
    () => device().run(square, { a: 1n }, { precision: 9 }),
  ],
  ['"aa" in the inputs of a program', () => device().run(square, { a: 1n, aa: 2n })],
  ['did you mean "a"?', () => square.reference({ A: 1n })],
  ['"xx" in the inputs of rcns_complex', () => device().evaluate('rcns_complex.add', { xx: 1 })],
])('warns: %s', async (advice, call) => {
  expect(await warningsOf(() => settle(call))).toEqual([expect.stringContaining(advice)]);
});

it('lets one object serve calls whose outcome its other options cannot bear on', async () => {
  const options = { precision: 64, rounding: 'up', signal: new AbortController().signal };
  const warnings = await warningsOf(async () => {
    for (const name of ['mul', 'modpow', 'fdiv', 'fcmp'])
      await device()[name](...METHODS[name], options);
    Float.from('0.1', options);
    written(({ x }) => x.div(3, options));
    await device().qr(MATRIX, { maxSweeps: 9, onProgress() {} });
    await (await openAuto('sim', { onChoice() {}, timeoutMs: 60_000 })).close();
  });
  expect(warnings).toEqual([]);
});

it("refuses a key that a network's options do not have", () => {
  const code = program({ x: float(24) }, ({ x }) => ({ z: x.sqrt() }));
  expect(() => network('root', code, { complx: true })).toThrow(/complex.*complx/);
});
