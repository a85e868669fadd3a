// An application opens a device with a unit of its own, and calls it.
import { describe, expect, it } from 'vitest';
import minmax from '../../../examples/minmax/minmax.unit.js';
import { plainLayout } from '../../../firmware-rtl/units/lib/codec.js';
import { float, network, open, program } from '../../../host/index.js';
import { ROOT, startBoard } from '../support/command.js';
import { quiet, useDevice } from '../support/devices.js';

const { max, min } = minmax.operations;
const withUnits = (units, address = 'sim') => open(address, { units, log: quiet });
const refusal = (code, cause) => ({ code, message: expect.stringContaining(cause) });

async function using(opening, body) {
  const device = await opening;
  try {
    return await body(device);
  } finally {
    await device.close();
  }
}

describe('a unit of the user', () => {
  const halves = (args, unit) => ({ ...plainLayout(args, unit), resultLengths: [1, 1] });
  const operations = {
    max,
    min,
    split: { ...max, layout: halves },
    swapped: { ...max, layout: (...all) => ({ ...halves(...all), finish: (a, b) => [b, a] }) },
    counted: {
      ...max,
      layout: (...all) => ({ ...plainLayout(...all), decode: ({ length }) => BigInt(length) }),
    },
    absent: { ...max, offeredBy: () => false },
  };
  const device = useDevice(() => withUnits([{ ...minmax, operations }]));

  it('is all that an emulator holds, and is called by either name', async () => {
    expect(device().info.units.map(({ name }) => name)).toEqual(['minmax']);
    const [a, b] = [3n ** 1200n, 5n ** 800n];
    expect(
      await Promise.all([device().call('minmax.max', [a, b]), device().call('min', [a, b])]),
    ).toEqual([[a], [b]]);
  });

  it('has its results read as its layout says', async () => {
    const results = ['split', 'swapped', 'counted'].map((op) => device().call(op, [0x1234n, 1n]));
    expect(await Promise.all(results)).toEqual([[0x12n, 0x34n], [0x34n, 0x12n], [2n]]);
  });

  it.each([
    ['minmax.max', [1n], 'INVALID_ARGUMENT', 'needs 2 arguments; got 1'],
    ['minmax.max', [1, 2], 'INVALID_ARGUMENT', 'a list of bigints'],
    [
      'minmax.max',
      [1n << 2048n, 0n],
      'INVALID_ARGUMENT',
      'argument 1 of minmax.max must be from 0',
    ],
    ['minmax', [1n, 2n], 'INVALID_ARGUMENT', 'there is minmax.max, minmax.min'],
    ['minmax.absent', [1n, 2n], 'INVALID_ARGUMENT', 'no operation "minmax.absent"'],
    ['median', [1n, 2n], 'UNSUPPORTED', 'no unit "median"; it has minmax'],
    ['split', [1n, 2n], 'PROTOCOL_ERROR', 'it gave 1 result digits, not 2'],
  ])('refuses %s of %s, and goes on working', async (op, args, code, cause) => {
    await expect(device().call(op, args)).rejects.toMatchObject(refusal(code, cause));
    expect(await device().call('max', [6n, 7n])).toEqual([7n]);
  });

  it('is aborted by a signal', async () => {
    const signal = AbortSignal.abort();
    await expect(device().call('max', [1n, 2n], { signal })).rejects.toMatchObject({
      code: 'ABORTED',
    });
  });
});

it('takes the name of a unit for its only operation', () =>
  using(withUnits([{ ...minmax, operations: { min } }]), async (device) => {
    expect(await device.call('minmax', [6n, 7n])).toEqual([6n]);
  }));

it('puts units and networks beside a preset that the address names', async () => {
  const twice = network(
    'twice',
    program({ x: float(8) }, ({ x }) => ({ z: x.add(x) })),
  );
  await using(
    withUnits([{ ...minmax, operations: { max, echo: min } }, twice], 'sim?preset=loopback'),
    async (device) => {
      expect(await device.call('loopback.echo', [5n])).toEqual([5n]);
      await expect(device.call('echo', [5n])).rejects.toThrow('write loopback.echo or minmax.echo');
      expect(await device.call('minmax.max', [5n, 9n])).toEqual([9n]);
      expect((await device.evaluate(twice, { x: 3 })).z.toNumber()).toBe(6);
    },
  );
});

it('calls a unit on a board, given a description of the same job format', async () => {
  const board = await startBoard([
    '--listen',
    '0',
    '--with',
    `${ROOT}/examples/minmax/minmax.unit.ts`,
  ]);
  try {
    // A machine that only drives the board needs no sources.
    await using(
      withUnits([{ ...minmax, sources: ['absent.sv'] }], board.address),
      async (device) => {
        expect(await device.call('minmax.min', [5n, 9n])).toEqual([5n]);
      },
    );
    await expect(
      using(open(board.address), (device) => device.call('minmax.min', [])),
    ).rejects.toMatchObject(
      refusal('INVALID_ARGUMENT', 'nothing describes the unit minmax; pass its description'),
    );
    await expect(withUnits([{ ...minmax, jobFormat: 2 }], board.address)).rejects.toMatchObject(
      refusal('VERSION_MISMATCH', 'has job format 1, and its description has 2'),
    );
  } finally {
    await board.stop();
  }
});

it.each([
  [minmax, 'units must be a list'],
  [
    ['minmax.unit.ts'],
    'units must be a list of what defineCore(), defineUnit() or network() returns',
  ],
  [[{ ...minmax, name: undefined }], 'a unit name must be'],
  [[{ ...minmax, operandBits: 1 }], 'operandBits must be'],
  [[minmax, { ...minmax, operations: { min } }], 'named differently'],
])('refuses bad units (%#)', async (units, cause) => {
  await expect(withUnits(units)).rejects.toMatchObject(refusal('INVALID_CONFIG', cause));
});
