// Builds dist/: the message code from the schema, the TypeScript, and the files read at run time.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const UNITS = 'firmware-rtl/units';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { resolve } = createRequire(import.meta.url);

function run(script, ...args) {
  // Standard output stays clean for `npm pack --json` and for the command that follows a build.
  execFileSync(process.execPath, [resolve(script), ...args], { stdio: ['ignore', 2, 2] });
}

mkdirSync('protocol/generated', { recursive: true });
run(
  'protobufjs-cli/bin/pbjs',
  ...['--target', 'static-module', '--wrap', 'esm', '--dts', '--root', 'longhand'],
  ...['--no-create', '--no-verify', '--no-convert', '--no-delimited', '--no-typeurl'],
  ...['--out', 'protocol/generated/schema.js', 'protocol/longhand.proto'],
);

// A unit is a folder, so the lists of units and of codecs are made from the folders that there are.
mkdirSync(`${UNITS}/generated`, { recursive: true });
for (const role of ['codec', 'unit']) {
  const folders = readdirSync(UNITS, { recursive: true })
    .map((path) => path.split(sep))
    .filter(([family, , file]) => family !== 'lib' && file === `${role}.ts`)
    .map(([family, unit]) => `${family}/${unit}`);
  const lines = folders
    .sort()
    .map((folder) => `export { default as '${folder}' } from '../${folder}/${role}.js';\n`);
  writeFileSync(`${UNITS}/generated/${role}s.ts`, lines.join(''));
}

rmSync('dist', { recursive: true, force: true });
run('typescript/bin/tsc');

const isAsset = (path) => /\.(sv|cpp|h|proto|js|d\.ts)$|records.*\.json$/.test(path);
for (const folder of ['protocol', 'firmware-rtl', 'hil-tests/bench']) {
  cpSync(folder, `dist/${folder}`, {
    recursive: true,
    filter: (path) => statSync(path).isDirectory() || isAsset(path),
  });
}
chmodSync('dist/host/cli/main.js', 0o755);
// Last, so that an interrupted build is not taken for a fresh one.
writeFileSync('dist/.built', '');
