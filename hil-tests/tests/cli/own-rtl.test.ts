// A user's RTL under `longhand test`: a flawed unit never passes, and a sound one never fails.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { jsonLines, longhand, scratchFolder, startBoard } from '../support/command.js';
import { probeUnit } from '../support/probe-unit.js';

const cwd = scratchFolder();
const probe = (op, fields) => probeUnit(cwd, op, fields);
const test = ({ file }, ...args) => longhand(['test', '--with', file, ...args], { cwd });
const outcome = (status, text) => ({ status, stdout: expect.stringMatching(text) });

describe('a sound unit', () => {
  it('passes with its assertions, its headers and its data, from another folder', async () => {
    const result = await test(probe('sound'));
    expect(result).toMatchObject(outcome(0, '600 passed, 0 failed'));
    expect(result.stderr).toContain('first edge: rst_i 1,');
  });

  it('fails once a header of a header is edited', async () => {
    const unit = probe('sound');
    const absolute = `\`include "${join(unit.folder, 'inc/one.svh')}"\n\`define STEP \`ONE\n`;
    writeFileSync(join(unit.folder, 'inc/step.svh'), absolute);
    expect((await test(unit, '--cases', '4')).status).toBe(0);
    writeFileSync(join(unit.folder, 'inc/one.svh'), "`define ONE 8'd2\n");
    expect(await test(unit, '--cases', '4')).toMatchObject(outcome(1, 'it gave 0x2 but'));
  });

  it('stops, naming its data file, if that is nowhere', async () => {
    const unit = probe('sound');
    rmSync(join(unit.folder, 'identity.hex'));
    expect(await test(unit)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/probe\.sv:27 reads "identity\.hex", which is neither/),
    });
  });

  it('is generated with its headers, which a later design removes', async () => {
    await longhand(['generate', 'rtl', '--with', probe('sound').file], { cwd });
    const read = (name) => readFileSync(join(cwd, 'rtl', name), 'utf8');
    expect(JSON.parse(read('manifest.json')).headers).toEqual(['probe_one.svh', 'probe_step.svh']);
    expect(read('probe.sv')).toContain('`include "probe_step.svh"');
    expect(read('files.f')).not.toContain('.svh');
    await longhand(['generate', 'rtl', '--preset', 'loopback'], { cwd });
    expect(readdirSync(join(cwd, 'rtl')).filter((name) => name.includes('probe'))).toEqual([]);
  });
});

it.each([
  ['readsEarly', /it gave 0x\w+ but the reference gives/],
  ['readsJobLate', /it gave 0x\w+ but the reference gives/],
  ['loops', /combinational loop: see loop at \S+probe-\w+\/probe\.sv:23/],
  ['breaksAssertion', /\(0x5\)\n +\S+probe-\w+\/probe\.sv:59: Assertion failed/],
])('catches a unit that %s', async (op, message) => {
  const unit = probe(op, { operation: 'corners: () => [[5n]]' });
  expect(await test(unit, '--cases', '4')).toMatchObject(outcome(1, message));
});

it('names the loop in which a clock cycle never ends', async () => {
  writeFileSync(join(cwd, 'spin.jsonl'), '{"op": "spins", "args": ["1"]}\n');
  const args = ['run', 'spin.jsonl', '--with', probe('spins').file];
  expect(await longhand(args, { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/never ends.*probe-\w+\/probe\.sv:56/),
  });
});

it('takes its power-up noise from the seed, and a replay keeps it', async () => {
  const unit = probe('lacksReset');
  const runs = [];
  const isSettled = () => new Set(runs.map(({ status }) => status)).size > 1;
  for (let seed = 2; !isSettled() && seed < 40; seed++)
    runs.push({ seed, ...(await test(unit, '--cases', '1', '--json', '--seed', String(seed))) });
  for (const { status, stderr } of runs) expect(status).toBe(Number(stderr.includes('noise 2')));
  expect(isSettled()).toBe(true);

  const { seed, stdout } = runs.find(({ status }) => status === 1);
  const [{ replayFile }] = jsonLines(stdout)[0].failures;
  expect(JSON.parse(readFileSync(join(cwd, replayFile), 'utf8')).powerUpSeed).toBe(seed);
  const replay = (...args) => longhand(['replay', replayFile, '--json', ...args], { cwd });
  expect((await replay('--device', 'sim')).status).toBe(1);
  expect(jsonLines((await replay()).stdout)).toMatchObject([{ ok: false, diagnosis: 'logic' }]);

  expect(await replay('--waveform', 'x.ghw')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('waveforms are VCD or FST'),
  });
  expect(existsSync(join(cwd, 'x.ghw'))).toBe(false);
});

describe('a description', () => {
  it("reaches the least word of a two's complement range, with no layout", async () => {
    const operation = 'args: [{ bits: 8, twosComplement: true }]';
    expect(await test(probe('wrongForLeastWord', { operation }), '--cases', '1')).toMatchObject(
      outcome(1, /wrongForLeastWord\(-0x80\)/),
    );
    expect((await test(probe('sound', { operation }))).status).toBe(0);
  });

  it('has every corner run, however few cases are asked for', async () => {
    const operation = 'corners: () => Array.from({ length: 129 }, (_, x) => [BigInt(x)])';
    expect(await test(probe('wrongForLeastWord', { operation }), '--cases', '2')).toMatchObject(
      outcome(1, '128 passed, 1 failed'),
    );
  });

  it('gets a warning for each key that nothing reads', async () => {
    const { status, stderr } = await test(
      probe('sound', {
        unit: 'define: { FAST: 1 }, params: { STEP: 2 }',
        operation: `onlinedelay: 1, args: [{ bits: 8, singed: true }],
          layout: ([x]) => ({ x: [Number(x)], maxCycle: 1 })`,
      }),
    );
    expect(status).toBe(0);
    expect(stderr.match(/"\w+" in .* is not known/g).map((text) => text.split('"')[1])).toEqual([
      ...['define', 'params', 'onlinedelay', 'singed', 'maxCycle'],
    ]);
    expect(stderr).toContain('did you mean "maxCycles"?');
  });

  it.each([
    ['onlineDelay: NaN', 'an on-line delay must be a whole number'],
    ['layout: ([x]) => ({ x: [Number(x)], maxCycles: NaN })', 'the maxCycles of sound must be'],
    ['offeredBy: () => false', 'probe offers no operation'],
  ])('is refused with %s, which could not fail', async (operation, cause) => {
    expect(await test(probe('sound', { operation }))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });
});

it('holds a board to the same noise, and says if it has other RTL or another job format', async () => {
  const flashed = probe('readsEarly');
  const board = await startBoard(['--listen', '0', '--with', flashed.file]);
  onTestFinished(() => board.stop());
  const onBoard = (unit) => test(unit, '--device', board.address, '--cases', '4');
  expect(await onBoard(flashed)).toMatchObject({
    status: 1,
    stderr: expect.not.stringContaining('other RTL'),
  });

  const edited = probe('sound');
  writeFileSync(join(edited.folder, 'inc/one.svh'), "`define ONE 8'd2\n");
  expect((await onBoard(edited)).stderr).toContain("was built from other RTL than today's");
  expect(await onBoard(probe('sound', { unit: 'jobFormat: 2' }))).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('has job format 1, and its description has 2'),
  });
});
