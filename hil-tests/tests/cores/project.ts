import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { longhand, ROOT, scratchFolder } from '../support/command.js';
import { folderOf } from '../support/files.js';

const scratch = scratchFolder();

/** A file that exports this expression, in which `cores` has the test cores. */
export const coreFile = (expression) => `import * as cores from './cores.js';
import { defineCore, float32, sweep, uint } from 'longhand-fpga/harness';
export default ${expression};
`;

/** A user's project that has Longhand installed, a copy of the test cores, and these files. */
export function projectOf(texts) {
  const folder = folderOf(scratch, { 'package.json': '{"type": "module"}', ...texts });
  const at = (path) => join(folder, path);
  for (const path of ['cores.ts', 'rtl'])
    cpSync(new URL(path, import.meta.url), at(path), { recursive: true });
  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules/longhand-fpga'));
  symlinkSync(join(ROOT, 'node_modules/vitest'), at('node_modules/vitest'));
  const read = (path) => readFileSync(at(path), 'utf8');
  return {
    folder,
    at,
    read,
    run: (args, options = {}) => longhand(args, { cwd: folder, ...options }),
    edit(path, from, to) {
      if (!read(path).includes(from)) throw new Error(`${path} has no "${from}"`);
      writeFileSync(at(path), read(path).replace(from, to));
    },
  };
}

export const VITEST = join(ROOT, 'node_modules/vitest/vitest.mjs');
