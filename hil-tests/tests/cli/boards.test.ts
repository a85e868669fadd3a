import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { defineBoard, loadBoard } from '../../harness/boards.js';
import { jsonLines, longhand, ROOT, scratchFolder } from '../support/command.js';
import { warningsOf } from '../support/emitted-warnings.js';
import { standInTools } from '../support/stand-in-tools.js';

const folder = scratchFolder();
const PATH = standInTools(folder);

const run = (args, env = {}) => longhand(args, { cwd: folder, env: { PATH, ...env } });
const build = (env, ...args) => run(['build', '--board', 'icebreaker', ...args], env);
const built = (name) => join(folder, 'longhand-build/icebreaker', name);

describe('build and flash', () => {
  it('has nothing to flash before a build', async () => {
    const { status, stderr } = await run(['flash', '--board', 'icebreaker']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('run longhand build')]);
  });

  it('gives up a seed whose placement did not converge', async () => {
    const { stdout, stderr } = await build({ MHZ: '40,35', POOR_SEED: '1' }, '--json');
    expect(jsonLines(stdout)).toMatchObject([{ seed: 2 }]);
    expect(stderr).toContain('19.6% of the logic overlapping');
  });

  it('tries the next seed after a narrow miss, and records the one that passed', async () => {
    const { status, stdout } = await build({ MHZ: '29.5,31.27' }, '--json');
    expect(status).toBe(0);
    const record = JSON.parse(readFileSync(built('record.json'), 'utf8'));
    expect(record).toMatchObject({
      version: 1,
      seed: 2,
      clockHz: 30e6,
      achievedMhz: { core: 31.2 },
      luts: { used: 4000, available: 5280 },
      tools: { yosys: '0.71', 'nextpnr-ice40': '0.11' },
    });
    expect(jsonLines(stdout)).toMatchObject([record]);
  });

  it.each([
    [{ MHZ: '20,40' }, 'timing failed: the core clock reaches 20 MHz and needs 30'],
    [{ MHZ: '29,29,29,40' }, 'try --seed 4'],
    [{ MHZ: '40', CELLS: '6000' }, 'does not fit the up5k: it needs 6000 ICESTORM_LC of 5280'],
  ])('fails with %j, and keeps the last good bitstream', async (env, cause) => {
    const { status, stderr } = await build(env);
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(readFileSync(built('longhand.bin'), 'utf8')).toBe('routed at 29.5,31.27');
  });

  it("names bufferBeats when a core's bench needs too much RAM", async () => {
    const core = JSON.stringify(join(ROOT, 'examples/cores/divider.core.ts'));
    const board = `import core from ${core};
      export default { name: 'own', extends: 'icebreaker', preset: {}, units: [core] };`;
    writeFileSync(join(folder, 'own.ts'), board);
    const env = { MHZ: '40', CELLS: '6000', KIND: 'ICESTORM_RAM' };
    const { status, stderr } = await run(['build', '--board', 'own.ts'], env);
    expect([status, stderr]).toEqual([2, expect.stringContaining('of 5280; lower bufferBeats')]);
  });

  it('hands the bitstream to openFPGALoader', async () => {
    const args = ['flash', '--board', 'icebreaker', '--permanent', '--serial', '$(x) y'];
    expect((await run(args)).status).toBe(0);
    expect(JSON.parse(readFileSync(join(folder, 'loaded.json'), 'utf8'))).toEqual([
      ...['--board', 'ice40_generic', '--write-flash', '--ftdi-serial=$(x) y'],
      expect.stringMatching(/^\/.*longhand\.bin$/),
    ]);
    const { status, stderr } = await run(args, { UNPLUGGED: '1' });
    expect([status, stderr]).toEqual([3, expect.stringContaining('unable to open ftdi device')]);
  });
});

function boardFile(name, fields) {
  writeFileSync(join(folder, name), `export default ${JSON.stringify(fields)};`);
  return name;
}

describe('a board file', () => {
  const example = join(ROOT, 'examples/minmax/minmax.board.ts');

  it("puts the user's unit beside an engine of their size, for test and for build", async () => {
    const { stdout } = await run(['test', '--board', example, '--cases', '12', '--json']);
    expect(jsonLines(stdout)).toMatchObject([
      { unit: 'vlp', preset: 'minmax_ulx3s', failed: 0 },
      { unit: 'minmax', failed: 0 },
    ]);
    const file = boardFile('mine.mjs', { name: 'mine', extends: 'icebreaker', clockHz: 24e6 });
    expect((await run(['build', '--board', file], { MHZ: '25' })).status).toBe(0);
    expect(existsSync(join(folder, 'longhand-build/mine/longhand.bin'))).toBe(true);
  });

  it('makes the benchmark say when its record no longer matches', async () => {
    const bench = (...args) =>
      run(['bench', '--board', 'mine.mjs', '--bits', '256', '--ops', 'mul', ...args]);
    expect(jsonLines((await bench('--json')).stdout)[0]).toMatchObject({
      board: 'mine',
      clockHz: 24e6,
      recordMatches: true,
    });
    boardFile('mine.mjs', { name: 'mine', extends: 'icebreaker', clockHz: 27e6 });
    expect((await bench()).stdout).toContain('no longer matches the RTL, so 24 MHz is assumed');
    expect((await run(['flash', '--board', 'mine.mjs'])).stderr).toContain('no longer matches');
  });

  it("may use the pins that its base pulls up, and hears of a field's unknown keys", async () => {
    const fields = { heldHigh: ['L2'], reset: { pin: 'F1', activelow: true }, preset: 'tiny' };
    const file = boardFile('pins.mjs', { name: 'pins', extends: 'ulx3s-85f', ...fields });
    const { status, stderr } = await run(['build', '--board', file], { MHZ: '99' });
    expect([status, stderr]).toEqual([0, expect.stringContaining('did you mean "activeLow"?')]);
    const pins = readFileSync(join(folder, 'longhand-build/pins/work/pins.lpf'), 'utf8');
    expect(pins.match(/"\S+" SITE "(L2|F1)"/g)).toEqual([
      '"button_i" SITE "F1"',
      '"high_o[0]" SITE "L2"',
    ]);
  });

  it("drops its base's lane clock with the lanes, and warns of one that it gives in vain", async () => {
    const board = {
      name: 'bare',
      extends: 'ulx3s-85f-montgomery',
      preset: 'loopback',
      clockHz: 70e6,
    };
    expect(await warningsOf(() => defineBoard(board))).toEqual([]);
    expect(await warningsOf(() => defineBoard({ ...board, laneClockHz: 140e6 }))).toEqual([
      expect.stringContaining('laneClockHz is ignored'),
    ]);
  });

  it.each([
    [{}, '"ft_siwu_no" SITE "A6"'],
    [{ heldHigh: ['A6'] }, '"high_o[0]" SITE "A6"'],
  ])("has its base's SIWU# pin unless it uses that pin (%#)", async (fields, pad) => {
    const file = boardFile(`siwu${pad.length}.mjs`, {
      ...{ name: 'siwu', extends: 'ulx3s-85f-ft232h', preset: 'loopback' },
      ...fields,
    });
    const { constraints } = (await loadBoard(join(folder, file))).design;
    expect(constraints.match(/"\S+" SITE "A6"/g)).toEqual([pad]);
  });

  it.each([
    [{ flashClockHz: 62e6 }, 'flashClockHz must be given only for an ECP5'],
    [{ name: '../up' }, "the board's name must be"],
    [{ clockhz: 1 }, 'a key of a board must be one of'],
    [{ extends: 'arty' }, 'extends must be one of ulx3s-85f'],
    [{ extends: undefined }, 'part must be an object'],
    [{ clockHz: 30_000_001 }, 'the nearest it can is 30000000 or 30375000'],
    [{ reset: { pin: '9' } }, 'pin 9 must be used once; got button_i and uart_tx_o'],
    [{ reset: { pin: '10\nset_io x 1' } }, 'the pin of button_i must be text such as'],
    [{ preset: { vlp: { digitBits: 8, lanes: 2, rows: 8 } } }, 'lanes must be'],
    [{ preset: {} }, 'the number of units must be'],
  ])('is refused with %j', async (fields, cause) => {
    const file = boardFile('bad.mjs', { name: 'bad', extends: 'icebreaker', ...fields });
    const { status, stderr } = await run(['build', '--board', file]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^longhand: bad\.mjs: /)]);
    expect(stderr).toContain(cause);
  });
});
