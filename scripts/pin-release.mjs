// Adds what a release offers to the records in hil-tests/tests/release, and removes nothing from them.
// Usage: npm run pin-release -- [a built checkout of the release; default: this one]
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createJiti } from 'jiti';

const jiti = createJiti(import.meta.url);
const surface = await jiti.import('../hil-tests/tests/support/surface.ts');
const { recordJobs } = await jiti.import('../hil-tests/tests/support/recorded-jobs.ts');
const root = resolve(process.argv[2] ?? '.');
const [SURFACE, JOBS] = ['surface.txt', 'jobs.jsonl'].map(
  (name) => `hil-tests/tests/release/${name}`,
);
const linesOf = (path) => readFileSync(path, 'utf8').split('\n').filter(Boolean);

const scratch = mkdtempSync(join(tmpdir(), 'longhand-pin-'));
const offered = [
  ...(await surface.exportsOf(root)),
  ...surface.wireFieldsOf(root),
  ...(await surface.flagsOf(root)),
  ...(await surface.jsonFieldsOf(root, scratch)),
];
rmSync(scratch, { recursive: true });
writeFileSync(SURFACE, `${[...new Set([...linesOf(SURFACE), ...offered])].sort().join('\n')}\n`);

const keyOf = (preset, { name, jobFormat }) => `${preset} ${name} ${jobFormat}`;
const known = linesOf(JOBS).map((line) => keyOf(JSON.parse(line).preset, JSON.parse(line).info));
for (const line of await recordJobs(root, (preset, info) => known.includes(keyOf(preset, info))))
  appendFileSync(JOBS, `${JSON.stringify(line)}\n`);
