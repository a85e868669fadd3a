import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.js';

/** A copy of the example unit in a folder of its own, with some of its text replaced. */
export function exampleWith(parent, edits = {}) {
  const folder = mkdtempSync(join(parent, 'unit-'));
  const harness = new URL('../../../dist/hil-tests/harness/index.js', import.meta.url).pathname;
  const texts = ['minmax.sv', 'minmax.unit.ts'].map((name) => [
    name,
    readFileSync(join(ROOT, 'examples/minmax', name), 'utf8'),
  ]);
  for (const [from] of Object.entries(edits)) {
    if (!texts.some(([, text]) => text.includes(from)))
      throw new Error(`the example has no "${from}"`);
  }
  for (const [name, text] of texts) {
    const edited = Object.entries({ ...edits, 'longhand-fpga/harness': harness }).reduce(
      (all, [from, to]) => all.replace(from, () => to),
      text,
    );
    writeFileSync(join(folder, name), edited);
  }
  return folder;
}

/** Forgets which operand is larger once it has seen two equal digits. */
export const FORGETFUL = { 'settled_q || x_digit_i != y_digit_i': 'x_digit_i != y_digit_i' };
