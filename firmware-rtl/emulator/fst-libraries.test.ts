import { tmpdir } from 'node:os';
import { expect, it, onTestFinished, vi } from 'vitest';
import { requireFstLibraries } from './fst-libraries.js';

it('gives the command that installs a library which the compiler cannot use', async () => {
  vi.stubEnv('LONGHAND_NO_INSTALL', '1');
  onTestFinished(() => vi.unstubAllEnvs());
  const tools = { compiler: { command: 'false' }, verilator: { root: tmpdir() } };
  await expect(requireFstLibraries(tools, tmpdir())).rejects.toMatchObject({
    code: 'TOOL_MISSING',
    message: expect.stringMatching(/^zlib is missing \(FST needs it; VCD does not\)\. Install it/),
  });
});
