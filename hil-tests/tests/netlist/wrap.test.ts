// What `longhand wrap` prints fits its module, for each kind of handshake.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { longhand, ROOT, scratchFolder } from '../support/command.js';

const cwd = scratchFolder();
mkdirSync(join(cwd, 'node_modules'));
symlinkSync(ROOT, join(cwd, 'node_modules/longhand-fpga'));

async function wrapped(module, ...options) {
  const source = join(ROOT, `hil-tests/tests/cores/rtl/${module}.sv`);
  const { status, stdout, stderr } = await longhand(['wrap', source, ...options], { cwd });
  expect(status, stderr).toBe(0);
  writeFileSync(join(cwd, `${module}.core.ts`), stdout);
  return { text: stdout, file: `${module}.core.ts` };
}

it.each([
  ['shapes', 'combinational'],
  ['pipeline', 'pipeline'],
  ['counter', 'start-done'],
  ['joiner', 'valid-ready'],
  ['cobs_encoder', 'valid-ready'],
  ['packet_sum', 'valid-ready'],
  ['crossing', 'valid-ready'],
  ['axi_registers', 'axi4-lite'],
  ['wishbone_memory', 'wishbone'],
])('describes %s as %s, with every input driven', async (module, kind) => {
  const { text, file } = await wrapped(module);
  expect(text).toContain(`kind: '${kind}'`);
  const { status, stderr } = await longhand(['generate', module, '--with', file], { cwd });
  expect(status, text + stderr).toBe(0);
});

it('prints a reference that fails until it is written', async () => {
  const { status, stdout, stderr } = await longhand(
    ['test', '--with', (await wrapped('counter')).file],
    { cwd },
  );
  expect(status).not.toBe(0);
  expect(stdout + stderr).toContain('write the reference of counter');
});
