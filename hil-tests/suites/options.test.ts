import { lastValueFrom } from 'rxjs';
import { expect, it } from 'vitest';
import { Float, float, int, open, openAuto, openPool, program } from '../../host/index.js';
import { streamRoot } from '../../host/streams/index.js';
import { useDevice } from '../support/devices.js';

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
