import { randomUUID } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Design } from '../generate.js';
import { hashOf } from '../hash.js';

/** Beside each file of counts, by the name that Verilator knows. Bare hashes are of our own files. */
export type CountedFiles = Record<string, string | { hash: string; origin: string }>;

/** With LONGHAND_COVERAGE set, every emulator counts, and leaves its counts in that folder. */
export async function coverageSettings({
  files,
}: Design): Promise<{ flavour?: 'coverage' | 'toggles'; record?: string }> {
  const folder = process.env.LONGHAND_COVERAGE;
  if (!folder) return {};
  const record = resolve(folder, `${randomUUID()}.dat`);
  const counted: CountedFiles = Object.fromEntries(
    files.map(({ name, text, origin }) => {
      const hash = hashOf([text]);
      return [name, origin === undefined ? hash : { hash, origin }];
    }),
  );
  await mkdir(folder, { recursive: true });
  await writeFile(`${record}.json`, JSON.stringify(counted));
  return { flavour: process.env.LONGHAND_TOGGLES ? 'toggles' : 'coverage', record };
}
