// Runs the device suites and the link-fault tests on emulators that count, and prints the coverage.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'longhand-coverage-'));
const options = {
  stdio: 'inherit',
  env: { ...process.env, LONGHAND_COVERAGE: folder, LONGHAND_DEVICE: 'sim?preset=dual' },
};
const tests = ['hil-tests/suites', 'links/noise', 'links/fuzz', 'links/cancel', 'rtl/jobs'];
try {
  execFileSync(
    process.execPath,
    ['node_modules/vitest/vitest.mjs', 'run', '--project', 'main', ...tests],
    options,
  );
  execFileSync(process.execPath, ['dist/host/cli/main.js', 'coverage', folder], options);
} finally {
  rmSync(folder, { recursive: true });
}
