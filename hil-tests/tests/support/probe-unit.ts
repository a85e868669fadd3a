import { cpSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.js';

/** The operation codes of probe/probe.sv. */
export const PROBE_CODES = {
  sound: 1,
  lacksReset: 2,
  readsEarly: 3,
  readsJobLate: 4,
  wrongForLeastWord: 5,
  loops: 6,
  spins: 7,
  breaksAssertion: 8,
};

/**
 * A copy of the probe unit in a folder of its own, described with one operation.
 * `operation` and `unit` are source text for more of their fields.
 */
export function probeUnit(parent, op, { operation = '', unit = '' } = {}) {
  const folder = mkdtempSync(join(parent, 'probe-'));
  cpSync(join(ROOT, 'hil-tests/tests/support/probe'), folder, { recursive: true });
  const bytes = Array.from({ length: 256 }, (_, value) => value.toString(16));
  writeFileSync(join(folder, 'identity.hex'), `${bytes.join('\n')}\n`);
  const file = join(folder, 'probe.unit.mjs');
  writeFileSync(
    file,
    `export default {
      name: 'probe', operandBits: 8, resultBits: 8,
      sources: [new URL('probe.sv', import.meta.url)],
      operations: {
        ${op}: { code: ${PROBE_CODES[op]}, args: [{ bits: 8 }], reference: (x) => (x + 1n) & 255n, ${operation} },
      },
      ${unit}
    };`,
  );
  return { folder, file };
}
