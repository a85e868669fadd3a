import { expect, it } from 'vitest';
import { namedPreset, PRESET_NAMES } from '../../../firmware-rtl/presets.js';
import { codecOf } from '../../../firmware-rtl/units/codecs.js';
import { frameJob } from '../../../firmware-rtl/units/lib/frame/codec.js';
import { operatorHardware, unitOf, UNITS } from '../../../firmware-rtl/units/registry.js';

const HELD = PRESET_NAMES.flatMap((name) => namedPreset(name).slots.map(({ unit }) => unit));

it('has every unit folder in some preset, and a folder for every unit of a preset', () => {
  expect(new Set(HELD.map(unitOf))).toEqual(new Set(UNITS));
  for (const unit of HELD) expect(codecOf(unit), unit.name).toBe(unitOf(unit).codec);
});

it("does not take a user's unit or network for one of ours by its name", () => {
  expect(codecOf({ name: 'rcns_add', family: 'rcns_add', parameters: {} })).toBeUndefined();
  expect(
    unitOf({ name: 'rcns_complex', family: 'rcns', parameters: { fingerprint: 7 } }),
  ).toBeUndefined();
});

it("gives the driver a deadline beyond the cycles that each unit's generator allows", () => {
  const largest = [
    { name: 'online_svd_cell', precision: 256 },
    { name: 'rcns_fir', precision: 8, taps: 64 },
    { name: 'online_recurrence', precision: 8, radix: 2, unknowns: 24, terms: 23 },
    { name: 'online_polynomial', precision: 8, degree: 32 },
    { name: 'fibonacci_twos', precision: 256 },
  ].map(operatorHardware);
  for (const { name, format, maxCycles } of [...HELD.filter(({ format }) => format), ...largest]) {
    for (const frames of [1, format.maxFrames]) {
      const job = frameJob(format, { beats: Array(frames * format.frameBeats).fill(0) });
      expect(job.maxCycles, name).toBeGreaterThanOrEqual(maxCycles(frames));
    }
  }
});
