import { afterAll, beforeAll, expect } from 'vitest';
import { fpgaTest } from '../../harness/vitest.js';
import { scratchFolder } from '../support/command.js';
import units from './mixed.core.js';

const scratch = scratchFolder();
const home = process.cwd();
// Failures are saved in the working folder.
beforeAll(() => process.chdir(scratch));
afterAll(() => process.chdir(home));

const test = fpgaTest({ device: 'sim', units });
const [axi, classic] = [{ unit: 'axi' }, { unit: 'classic' }];

test('toGive compares the ports that it names, or all in order', async ({ fpga }) => {
  const run = await fpga.run('joiner', { a: -3n, b: 5 });
  expect(run.outputs).toEqual({ sum: 2n, difference: -8n });
  expect(run).toGive({ sum: 2n });
  expect(run).toGive([2n, -8n]);
  expect(() => expect(run).toGive({ sum: 3 })).toThrow(
    'joiner(a = -3, b = 5) gave sum = 2; expected sum = 3',
  );
  expect(() => expect(run).toGive({ summ: 2n })).toThrow('did you mean "sum"?');
  for (const nothing of [{}, null, 2])
    expect(() => expect(run).not.toGive(nothing)).toThrow('the argument of toGive must have');
  await expect(fpga.run('joiner', { a: 1n, bb: 1n })).rejects.toThrow('did you mean "b"?');
});

test("toGive takes the bare value of a core's only output", async ({ fpga }) => {
  const product = await fpga.run('fmul', [1.5, 2]);
  expect(product).toGive(3);
  expect(product).not.toGive(3.0000003);
  const packet = await fpga.run('encoder', { s_axis_tdata: [7, 0] });
  expect(packet).toGive(Uint8Array.of(2, 7, 1));
  expect(packet).not.toGive(Uint8Array.of(2, 7));
});

test('toTakeAtMost counts the cycles from input to output', async ({ fpga }) => {
  const run = await fpga.run('joiner', [1n, 2n]);
  expect(run).toTakeAtMost(1);
  expect(() => expect(run).toTakeAtMost(0)).toThrow('took 1 cycles');
});

test('a hang meets no expectation, and spoils no later run', async ({ fpga }) => {
  const run = await fpga.run('hangs', [0x8000n]);
  expect(() => expect(run).toTakeAtMost(100)).toThrow('it hung');
  await expect(expect(run).toMatchReference()).rejects.toThrow(/it hung.*longhand replay/s);
  expect(await fpga.run('hangs', [7n])).toGive(3n);
});

test('toPassGeneratedCases judges each core', async ({ fpga }) => {
  await expect(fpga).toPassGeneratedCases({ unit: 'joiner', cases: 300 });
  await expect(expect(fpga).toPassGeneratedCases({ unit: 'hangs', cases: 2000 })).rejects.toThrow(
    'word = 0x8000',
  );
});

test.for([1, 2])('test %i finds an AXI4-Lite core reset, and writes it', async (_, { fpga }) => {
  expect(await fpga.read(4, axi)).toBe(0n);
  await fpga.write(4, 0x11223344, axi);
  await fpga.write(4, 0, { ...axi, strobes: 0b0010 });
  expect(await fpga.read(4, axi)).toBe(0x11220044n);
});

test('a Wishbone core reads back what was written', async ({ fpga }) => {
  await fpga.write(3, 0xbeef, classic);
  await fpga.write(3, 0x1200, { ...classic, strobes: 0b10 });
  expect(await fpga.read(3, classic)).toBe(0x12efn);
});

test('wait lets a core run', async ({ fpga }) => {
  const before = await fpga.read(0x10, axi);
  await fpga.wait(50_000, axi);
  expect((await fpga.read(0x10, axi)) - before).toBeGreaterThanOrEqual(50_000n);
});

test('an error response is refused, and the core keeps its state', async ({ fpga }) => {
  await fpga.write(0, 5, axi);
  for (const [access, message] of [
    [() => fpga.read(0x20, axi), 'axi answered read(0x20) with SLVERR'],
    [() => fpga.write(0x20, 1, axi), 'axi answered write(0x20, 0x1) with SLVERR'],
    [() => fpga.read(17, classic), 'classic answered read(0x11) with err'],
  ])
    await expect(access()).rejects.toMatchObject({ code: 'REFUSED', message });
  expect(await fpga.read(0, axi)).toBe(5n);
});

test('a broken handshake is a violation, with a replay', async ({ fpga }) => {
  const faulty = { unit: 'data_follows_address' };
  const readOften = async () => {
    await fpga.write(0, 1, faulty);
    for (let count = 0; count < 100; count++) await fpga.read(0, faulty);
  };
  await expect(readOften()).rejects.toMatchObject({
    code: 'CONTRACT_VIOLATION',
    message: expect.stringMatching(/s_rdata changed from.*longhand replay/s),
  });
});

test('an access names its core, and fits its bus', async ({ fpga }) => {
  await expect(fpga.read(0)).rejects.toThrow('as { unit }: axi or data_follows_address or classic');
  await expect(fpga.read(0, { unit: 'joiner' })).rejects.toThrow(
    'no core on a bus is named "joiner"',
  );
  await expect(fpga.read(0x100, axi)).rejects.toThrow('address as a uint(8)');
  await expect(fpga.run('axi', [])).rejects.toThrow('use fpga.read');
});
