// The unit of docs/development.md, added to a copy of the tree as one folder and with no other edit.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { copyOfCheckout, jsonLines, scratchFolder, succeed } from '../support/command.js';
import { standInTools } from '../support/stand-in-tools.js';

const folder = scratchFolder();
const copy = join(folder, 'checkout');
const DEVICE = ['--device', 'sim?preset=negate'];
const node = (args, env) => succeed(process.execPath, args, copy, env);
const json = async (args, env) =>
  jsonLines(await node(['dist/host/cli/main.js', ...args, '--json'], env));

function write(path, text) {
  mkdirSync(dirname(join(copy, path)), { recursive: true });
  writeFileSync(join(copy, path), text);
}

beforeAll(async () => {
  copyOfCheckout(copy);
  const page = readFileSync(join(copy, 'docs/development.md'), 'utf8');
  const files = [...page.matchAll(/^```typescript\n\/\/ (\S+)\n([^]*?)^```/gm)];
  expect(new Set(files.map(([, path]) => dirname(path)))).toEqual(
    new Set(['firmware-rtl/units/online/negate']),
  );
  for (const [, path, text] of files) write(path, text);
  await node(['scripts/build.mjs']);
});

it('works in call', async () => {
  const program = `import { open } from 'longhand-fpga';
    const fpga = await open('${DEVICE[1]}');
    console.log(String(await fpga.call('online_negate', [5n])));
    await fpga.close();`;
  expect(await node(['--input-type=module', '-e', program])).toBe('-5\n');
});

it('works in run', async () => {
  write('cases.jsonl', '{"op": "online_negate", "args": ["-9"], "expect": ["9"]}\n');
  expect(await json(['run', 'cases.jsonl', ...DEVICE])).toMatchObject([
    { result: ['0x9'], ok: true },
  ]);
});

it('works in test', async () => {
  const [{ cases, ...result }] = await json(['test', '--all', '--unit', 'online_negate']);
  expect(result).toMatchObject({
    unit: 'online_negate',
    family: 'online',
    preset: 'negate',
    failed: 0,
  });
  expect(cases).toBeGreaterThan(100);
});

it('works in generate', async () => {
  await json(['generate', 'out', '--preset', 'negate']);
  expect(readFileSync(join(copy, 'out/online_negate_unit.sv'), 'utf8')).toContain('z[j] = -x[j]');
});

it('works in build', async () => {
  write(
    'negate.board.ts',
    "export default { name: 'negate', extends: 'icebreaker', preset: 'negate' };",
  );
  const env = { PATH: standInTools(folder), MHZ: '99' };
  await json(['build', '--board', 'negate.board.ts'], env);
  expect(
    JSON.parse(readFileSync(join(copy, 'longhand-build/negate/record.json'), 'utf8')),
  ).toMatchObject({ preset: 'negate' });
});
