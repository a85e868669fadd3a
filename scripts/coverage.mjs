// Runs tests on emulators that count, and prints the coverage. Counting toggles is a hundred times
// slower than counting lines, so only the small preset does it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const LONGHAND = 'dist/host/cli/main.js';
const folder = mkdtempSync(join(tmpdir(), 'longhand-coverage-'));
const node = (args, env = {}) =>
  execFileSync(process.execPath, args, {
    stdio: 'inherit',
    env: { ...process.env, LONGHAND_COVERAGE: folder, ...env },
  });
const vitest = (...args) => ['node_modules/vitest/vitest.mjs', 'run', '--project', 'main', ...args];
try {
  node([LONGHAND, 'test', '--device', 'sim?preset=dual', '--cases', '1800']);
  node(vitest('suites/programs', 'links/fuzz'), { LONGHAND_DEVICE: 'sim?preset=dual' });
  node([LONGHAND, 'test', '--device', 'sim?preset=small', '--cases', '120'], {
    LONGHAND_TOGGLES: '1',
  });
  node([LONGHAND, 'coverage', folder]);
} finally {
  rmSync(folder, { recursive: true });
}
