import { randomUUID } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Design } from '../generate.js';
import { hashOf } from '../hash.js';

/** With LONGHAND_COVERAGE set, every emulator counts, and leaves its counts in that folder. */
export async function coverageSettings({
  files,
}: Design): Promise<{ flavour?: 'coverage' | 'toggles'; record?: string }> {
  const folder = process.env.LONGHAND_COVERAGE;
  if (!folder) return {};
  const record = resolve(folder, `${randomUUID()}.dat`);
  const versions = Object.fromEntries(files.map(({ name, text }) => [name, hashOf([text])]));
  await mkdir(folder, { recursive: true });
  await writeFile(`${record}.json`, JSON.stringify(versions));
  return { flavour: process.env.LONGHAND_TOGGLES ? 'toggles' : 'coverage', record };
}
