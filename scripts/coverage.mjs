// Runs `longhand test` and some link-fault tests on emulators that count, and prints the coverage.
// Such emulators are slow, so this uses the smaller presets and leaves out the long batches.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'longhand-coverage-'));
const node = (...args) =>
  execFileSync(process.execPath, args, {
    stdio: 'inherit',
    env: { ...process.env, LONGHAND_COVERAGE: folder },
  });
const longhand = (...args) => node('dist/host/cli/main.js', ...args);
try {
  longhand('test', '--device', 'sim?preset=dual', '--cases', '360');
  longhand('test', '--device', 'sim?preset=small', '--cases', '60');
  node(
    'node_modules/vitest/vitest.mjs',
    'run',
    '--project',
    'main',
    'links/fuzz',
    'links/noise',
    '-t',
    'decoder|discards|only frame|version',
  );
  longhand('coverage', folder);
} finally {
  rmSync(folder, { recursive: true });
}
