import { describe, expect, it } from 'vitest';
import { generateDesign } from '../../../firmware-rtl/generate.js';
import { lintDesign } from '../../../firmware-rtl/toolchain/lint.js';
import { arithmeticLaws } from '../support/arithmetic-laws.js';
import { openPreset, presetOf, quiet, useDevice } from '../support/devices.js';

// Few rows, so that random operands often fill the memories.
const ENGINES = [
  { name: 'narrowest', digitBits: 6, lanes: 3, rows: 40 },
  { name: 'odd_lanes', digitBits: 14, lanes: 5, rows: 7 },
  { name: 'two_limbs', digitBits: 20, lanes: 4, rows: 8 },
  { name: 'usual', digitBits: 32, lanes: 16, rows: 4 },
  { name: 'widest', digitBits: 34, lanes: 7, rows: 6 },
];
const preset = presetOf('stalling', ENGINES, { depth: 8 });
const device = useDevice(() => openPreset(preset, { stallSeed: 11 }));

it('passes the full lint at every size', async () => {
  await expect(lintDesign(generateDesign(preset), quiet)).resolves.toBeUndefined();
});

describe.each(ENGINES.map((engine, index) => ({ ...engine, index })))(
  'with every stream stalling, an engine of $digitBits-bit digits and $lanes lanes',
  ({ index }) => {
    arithmeticLaws(device, {
      unit: () => device().connection.units[index],
      numRuns: 60,
      stalls: true,
    });
  },
);
