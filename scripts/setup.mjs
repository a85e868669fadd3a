// Makes a checkout ready to run: installs the packages and builds dist/, each only when stale.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(why, command) {
  console.error(why);
  try {
    execSync(command, { stdio: ['ignore', 2, 2], timeout: 15 * 60_000 });
  } catch {
    console.error(`Set-up stopped: "${command}" failed.`);
    process.exit(2);
  }
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  // The native packages ship their binaries, so no install script is needed.
  run('Installing packages', 'npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}

// Folders of units count too, since removing one changes no file.
const sources = ['protocol', 'firmware-rtl', 'host', 'hil-tests']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
  .filter(
    (path) => /\.\w+$|^firmware-rtl.units/.test(path) && !/\.test\.ts$|^hil-tests.tests/.test(path),
  );
const builtAt = changedAt('dist/.built');
if ([...sources, 'package-lock.json', 'tsconfig.json'].some((path) => changedAt(path) > builtAt)) {
  run('Building Longhand', 'node scripts/build.mjs');
}
