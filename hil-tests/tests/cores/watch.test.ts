import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { projectOf, VITEST } from './project.js';

test("watch mode runs a test again on a core's new source, and on its new header", async () => {
  const project = projectOf({
    'm.v':
      '`include "step.vh"\nmodule m (input [7:0] a, output [7:0] y); assign y = a + `STEP; endmodule',
    'include/step.vh': '`define STEP 1\n',
    'm.test.ts': `import { defineCore, uint } from 'longhand-fpga/harness';
      import { fpgaTest } from 'longhand-fpga/vitest';
      const core = defineCore({
        module: 'm', definedIn: import.meta.url, sources: ['m.v'], includeDirs: ['include'],
        handshake: { kind: 'combinational' },
        inputs: { a: uint(8) }, outputs: { y: uint(8) }, reference: ({ a }) => ({ y: a }) });
      fpgaTest({ units: [core] })('y', async ({ fpga }) => {
        console.log('y = ' + (await fpga.run('m', [10n])).outputs.y);
      });`,
  });
  const env = Object.entries(process.env).filter(([name]) => !name.startsWith('VITEST'));
  const child = spawn(process.execPath, [VITEST, '--watch', '--reporter=default'], {
    cwd: project.folder,
    env: { ...Object.fromEntries(env), LONGHAND_DEVICE: 'sim', NO_COLOR: '1' },
  });
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill(), exited));
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  const printed = (y) =>
    vi.waitFor(() => expect(said).toMatch(new RegExp(`y = ${y}\n[^]*for file changes`)), {
      timeout: 180_000,
    });

  await printed(11);
  project.edit('m.v', 'a +', 'a -');
  await printed(9);
  project.edit('include/step.vh', '1', '3');
  await printed(7);
});
