import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { jsonLines, longhand, ROOT, scratchFolder, startBoard } from '../support/command.js';
import { exampleWith, FORGETFUL } from '../support/flawed-unit.js';

const scratch = scratchFolder();
const testIn = (cwd, ...args) => longhand(['test', '--with', 'minmax.unit.ts', ...args], { cwd });

it('prints a line for each unit of every preset', async () => {
  const { status, stdout } = await longhand([
    'test',
    '--all',
    '--unit',
    'loopback',
    '--cases',
    '20',
    '--json',
  ]);
  const passed = { unit: 'loopback', family: 'loopback', cases: 24, failed: 0 };
  expect(jsonLines(stdout)).toMatchObject([
    { ...passed, preset: 'small' },
    { ...passed, preset: 'montgomery18' },
    { ...passed, preset: 'loopback' },
  ]);
  expect(status).toBe(0);
});

it('soaks for as long as it is asked', async () => {
  const { stdout } = await longhand([
    'test',
    '--device',
    'sim?preset=loopback',
    '--duration',
    '0.5s',
    '--json',
  ]);
  expect(jsonLines(stdout)).toMatchObject([
    { failed: 0, cases: expect.toSatisfy((cases) => cases >= 16) },
  ]);
});

it.each([
  [['--unit', 'abacus', '--device', 'sim?preset=small'], 'there is vlp, loopback'],
  [['--duration', 'long'], '90s'],
  [['--with', 'absent.ts'], 'absent.ts: there is no such file'],
  [['--junit', '/dev/null/report.xml'], 'cannot write'],
])('refuses %j', async (args, cause) => {
  expect(await longhand(['test', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

describe('a wrong result', () => {
  const folder = exampleWith(scratch, FORGETFUL);
  let output;
  const replayFile = () => /longhand replay (\S+)/.exec(output.stdout)[1];

  beforeAll(async () => {
    output = await testIn(folder, '--junit', 'reports/junit.xml', '--html', 'reports/report.html');
  });

  it('is shrunk to three digits, and its first hopeless digit is named', () => {
    expect(output.status).toBe(1);
    expect(output.stdout).toMatch(/minmax: max\(0x[\da-f]{1,6}, 0x[\da-f]{1,6}\)\n/);
    expect(output.stdout).toMatch(
      /result digit 3 of 3 is 0x\w+, and only 0x\w+ can lead to the right value/,
    );
  });

  it('is the same for the same seed', async () => {
    expect((await testIn(folder)).stdout).toContain(replayFile());
  });

  it('goes into the JUnit and HTML reports', () => {
    expect(readFileSync(join(folder, 'reports/junit.xml'), 'utf8')).toMatch(
      /<testsuites tests="2" failures="2">[^]*name="max"><failure/,
    );
    const html = readFileSync(join(folder, 'reports/report.html'), 'utf8');
    expect(html).toContain(replayFile());
    expect(html).toContain('max: digits in and out');
    expect(html).not.toMatch(/<(script|link|img)[^>]* (src|href)=/);
  });

  it('replays by the command given, as a logic fault with a waveform', async () => {
    const { status, stdout } = await longhand(['replay', replayFile(), '--json'], { cwd: folder });
    const [{ diagnosis, waveform }] = jsonLines(stdout);
    expect([status, diagnosis]).toEqual([1, 'logic']);
    expect(readFileSync(join(folder, waveform), 'utf8')).toMatch(
      / settled_q \$end[^]*\$enddefinitions[^]*#\d{6}/,
    );
  });

  it('replays as mended once the RTL is', async () => {
    const mended = join(ROOT, 'examples/minmax/minmax.unit.ts');
    const { status, stdout } = await longhand(['replay', replayFile(), '--with', mended], {
      cwd: folder,
    });
    expect([status, stdout]).toEqual([0, expect.stringContaining('it has been mended')]);
  });
});

describe('a failure on a board', () => {
  async function failOnBoard(folder, edit = () => {}) {
    const board = await startBoard(['--listen', '0', '--with', join(folder, 'minmax.unit.ts')]);
    onTestFinished(() => board.stop());
    const [{ failures }] = jsonLines(
      (await testIn(folder, '--device', board.address, '--json')).stdout,
    );
    edit(join(folder, failures[0].replayFile));
    return jsonLines(
      (await longhand(['replay', failures[0].replayFile, '--json'], { cwd: folder })).stdout,
    )[0];
  }

  it('is a logic fault if the emulator has it too', async () => {
    expect(await failOnBoard(exampleWith(scratch, FORGETFUL))).toMatchObject({
      ok: false,
      diagnosis: 'logic',
    });
  });

  it('is a timing or link fault if the same RTL passes there', async () => {
    // As if the board had got a case wrong that the RTL gets right.
    const harmless = (path) => {
      const replay = JSON.parse(readFileSync(path, 'utf8'));
      writeFileSync(
        path,
        JSON.stringify({ ...replay, cases: [{ unit: 'minmax', op: 'max', args: ['1', '2'] }] }),
      );
    };
    expect(await failOnBoard(exampleWith(scratch, FORGETFUL), harmless)).toMatchObject({
      ok: true,
      diagnosis: 'timing-or-link',
    });
  });
});

it('opens a replay file of version 1', async () => {
  cpSync(join(ROOT, 'hil-tests/tests/cli/replay-v1.json'), join(scratch, 'v1.json'));
  const { status, stdout } = await longhand([
    'replay',
    join(scratch, 'v1.json'),
    '--device',
    'sim?preset=small',
  ]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('Now: no fault')]);
});

it.each([
  ['{"format": "longhand-replay", "version": 3}', 'version 3'],
  ['{"format": "longhand-replay", "version": 1, "cases": [{}]}', '"unit" must hold text'],
  ['{"format": "longhand-replay", "version": "2"}', 'version "2"'],
  ['[]', 'not a Longhand replay file'],
])('refuses the replay file %s', async (text, cause) => {
  writeFileSync(join(scratch, 'bad.json'), text);
  expect(await longhand(['replay', join(scratch, 'bad.json')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

it.each([
  [
    'drops valid',
    {
      'busy_q && x_valid_i && y_valid_i;':
        'busy_q && x_valid_i && y_valid_i && odd_q;\n logic odd_q;\n always_ff @(posedge clk_i) odd_q <= !odd_q;',
      'stalled_o   = !moves': 'stalled_o = 0',
    },
    /dropped z_valid_o before its digit was taken/,
  ],
  [
    'changes its data while stalled',
    {
      'x_digit_i : y_digit_i;':
        "x_digit_i ^ flip_q : y_digit_i;\n logic [7:0] flip_q;\n always_ff @(posedge clk_i) flip_q <= 8'(z_valid_o && !z_ready_i);",
    },
    /with stalls\n.*changed z_digit_o/,
  ],
  ['never marks a last digit', { "left_q == 20'd1": "1'b0" }, /never finishes: it reports a stall/],
  [
    'hangs while busy',
    { "left_q == 20'd1": "1'b0", 'stalled_o   = !moves': 'stalled_o = 0' },
    /never finishes: it has moved nothing/,
  ],
  [
    'gives digits for ever',
    {
      "left_q == 20'd1": "1'b0",
      'busy_q && x_valid_i && y_valid_i': 'busy_q',
      'x_larger == wants_max_q ? x_digit_i : y_digit_i': "8'd7",
    },
    /never finishes: \d+ result digits came/,
  ],
])('catches a unit that %s', async (_, edits, message) => {
  expect(await testIn(exampleWith(scratch, edits), '--cases', '8')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(message),
  });
});

it('keeps the jobs before one that fails only for what they left behind', async () => {
  const folder = exampleWith(scratch, {
    "      settled_q   <= 1'b0;\n": '',
    "if (rst_i) busy_q <= 1'b0;": "if (rst_i) {busy_q, settled_q} <= '0;",
  });
  const [{ failures }] = jsonLines((await testIn(folder, '--json')).stdout);
  expect(failures[0].message).toContain('jobs before it');
  expect(
    (await longhand(['replay', failures[0].replayFile, '--device', 'sim'], { cwd: folder })).status,
  ).toBe(1);
});

it('supplies the ports that a unit leaves out, and shows what it prints', async () => {
  const folder = exampleWith(scratch, {
    ',\n  output logic        stalled_o': '',
    'assign stalled_o   = !moves;': 'initial $display("hello from the unit");',
  });
  expect(await testIn(folder)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('hello from the unit'),
  });
  await longhand(['generate', 'out', '--with', 'minmax.unit.ts', '--link', 'uart'], {
    cwd: folder,
  });
  expect(readdirSync(join(folder, 'out'))).toEqual(
    expect.arrayContaining(['minmax.sv', 'minmax_wrapper.sv', 'lh_uart_rx.sv']),
  );
});

it.each([
  [
    { '[7:0]  x_digit_i': '[8:0]  x_digit_i' },
    /unit-\w+\/minmax\.sv:13: x_digit_i is an input of 9 bits, and must be an input of 8 bits/,
  ],
  [
    { 'stalled_o\n': 'stall_o\n', 'assign stalled_o': 'assign stall_o' },
    /minmax\.sv:21: stall_o is not a port of the contract/,
  ],
  [
    {
      '  output logic        z_last_o,\n': '',
      'logic [19:0] left_q;': 'logic [19:0] left_q; logic z_last_o;',
    },
    /minmax\.sv:4: z_last_o is missing/,
  ],
  [{ 'assign moves ': 'asign moves ' }, /unit-\w+\/minmax\.sv:33:\d+: /],
  [
    { 'operandBits: 8': 'operandBits: 800' },
    /minmax\.unit\.ts:\d+: operandBits must be a whole number from 2 to 48; got 800/,
  ],
  [
    { 'export default': 'export const unit =' },
    /minmax\.unit\.ts: it must end with "export default/,
  ],
  [{ "'minmax.sv'": "'maxmin.sv'" }, /cannot read the unit's source.*maxmin\.sv/],
])("names the user's file and line for a mistake (%#)", async (edits, message) => {
  expect(await testIn(exampleWith(scratch, edits))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

it('plants faults in a unit, and the cases kill them', async () => {
  const { stdout } = await longhand(
    ['mutate', '--with', 'minmax.unit.ts', '--count', '3', '--json'],
    { cwd: exampleWith(scratch) },
  );
  const fates = jsonLines(stdout);
  expect(fates.map(({ kind }) => kind).sort()).toEqual(['constant', 'dropped term', 'operator']);
  expect(Object.keys(fates.find(({ killed }) => killed))).toEqual(
    expect.arrayContaining(['kind', 'file', 'line', 'before', 'after', 'killedBy', 'killed']),
  );
  // When the digits are equal it does not matter which is taken, so that one must survive.
  expect(fates.filter(({ killed }) => !killed)).toMatchObject([
    {
      file: expect.stringMatching(/unit-\w+\/minmax\.sv$/),
      after: expect.stringContaining('x_digit_i >= y_digit_i'),
    },
  ]);
});

it('reports coverage, with the lines that no case reached', async () => {
  const folder = exampleWith(scratch, {
    '    if (rst_i) busy_q':
      "    if (busy_q && left_q == 20'd99999)\n      settled_q <= 1'b1;\n    if (rst_i) busy_q",
  });
  await longhand(['test', '--with', 'minmax.unit.ts', '--cases', '50'], {
    cwd: folder,
    env: { LONGHAND_COVERAGE: 'counts', LONGHAND_TOGGLES: '1' },
  });
  const files = jsonLines(
    (await longhand(['coverage', 'counts', '--json'], { cwd: folder })).stdout,
  );
  expect(files.map(({ file }) => file)).toEqual([join(folder, 'minmax.sv')]);
  const [{ lines, toggles, missedLines }] = files;
  expect(missedLines).toEqual([50]);
  expect(lines[0]).toBe(lines[1] - 1);
  expect(toggles[0]).toBeGreaterThan(0);
  expect(toggles[0]).toBeLessThan(toggles[1]);
});
