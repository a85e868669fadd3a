import { expect, it } from 'vitest';
import { generateDesign } from './generate.js';
import { LINK_KINDS, linkHardware, namedPreset, PRESET_NAMES } from './presets.js';
import { designVlp } from './units/vlp/engine/rtl/design.js';
import { vlpEngine } from './units/vlp/engine/rtl/engine.js';

const usual = { digitBits: 32, lanes: 16, rows: 512 };

it.each([
  [{ digitBits: 4 }, 'digitBits must be a whole number from 6 to 34; got 4'],
  [{ digitBits: 17 }, 'digitBits must be even'],
  [{ lanes: 2 }, 'lanes must be a whole number from 3 to 64; got 2'],
  [{ rows: 2.5 }, 'rows must be a whole number'],
  [{ lanes: 64, rows: 4096 }, 'lanes * rows must be at most 131072'],
  [{ name: 'a; endmodule' }, 'name must be a lower-case letter'],
])('refuses an engine with %j', (change, message) => {
  expect(() => vlpEngine({ ...usual, ...change })).toThrow(message);
});

it('has a digit selection that converges at every width', () => {
  for (let digitBits = 6; digitBits <= 34; digitBits += 2) {
    const { errorBound } = designVlp({ ...usual, digitBits }).selection;
    expect(errorBound).toBeGreaterThan(0.5);
    expect(errorBound * (2 ** digitBits + 1)).toBeLessThanOrEqual(2 ** digitBits - 1);
  }
});

it('refuses a baud rate that the clock cannot carry', () => {
  expect(() => generateDesign(namedPreset('small', linkHardware('uart', 3e6, 12e6)))).toThrow(
    'from 9600 to 2000000',
  );
});

it('refuses two different units of one name, but takes two copies', () => {
  const preset = namedPreset('default');
  const withSecond = (unit) => ({
    ...preset,
    slots: [...preset.slots, { ...preset.slots[0], unit }],
  });
  expect(() => generateDesign(withSecond(vlpEngine({ ...usual, lanes: 8 })))).toThrow(
    'named differently',
  );
  expect(generateDesign(withSecond(vlpEngine(usual))).files).toHaveLength(
    generateDesign(preset).files.length,
  );
});

it('gives the same hash for the same RTL, and another for any other', () => {
  const hash = (changes) => generateDesign(namedPreset('default', undefined, changes)).rtlHash;
  expect(hash({})).toBe(hash({ lanes: 16 }));
  expect(hash({})).not.toBe(hash({ rows: 256 }));
});

it('waives no lint warning', () => {
  const presets = [
    ...LINK_KINDS.map((kind) => namedPreset('small', linkHardware(kind))),
    ...PRESET_NAMES.map((name) => namedPreset(name)),
  ];
  const files = presets.flatMap((preset) => generateDesign(preset).files);
  expect(files.filter(({ text }) => /verilator /i.test(text))).toEqual([]);
});
