// A board flashed with a release keeps working. jobs.jsonl holds, for each unit as it reports itself,
// jobs that the released driver sent and the digits that the released RTL gave back.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { namedPreset, PRESET_NAMES } from '../../../firmware-rtl/presets.js';
import { jobFormatOf } from '../../../firmware-rtl/units/codecs.js';
import { decodeDeviceInfo } from '../../../host/connection/device-info.js';
import { DeviceInfo } from '../../../protocol/messages.js';
import { describeUnit } from '../../harness/catalog.js';
import { runTrial } from '../../harness/trial.js';
import { jsonLines } from '../support/command.js';
import { openPreset } from '../support/devices.js';
import { warningsOf } from '../support/emitted-warnings.js';
import { hashOfJob } from '../support/recorded-jobs.js';

const recorded = jsonLines(readFileSync(new URL('jobs.jsonl', import.meta.url), 'utf8'));

it.each(recorded)('serves $info.name of the preset $preset as released', async ({ info, jobs }) => {
  const family = describeUnit(info, []);
  for (const { op, args, job, digits } of jobs) {
    let sent;
    const execute = async (_, spec, reader) => {
      sent = spec;
      reader.push(Float64Array.from(digits.split(' '), Number));
      return { value: reader.finish(), cycles: sent.maxCycles / 2 };
    };
    const target = { connection: { execute }, queue: { info }, family };
    const values = args.map((text) => (text[0] === '-' ? -BigInt(text.slice(1)) : BigInt(text)));
    const { fault } = await runTrial(target, { unit: info.name, op, args: values });
    expect({ op, job: hashOfJob(sent), fault }).toEqual({ op, job, fault: undefined });
  }
});

it('has jobs on record for the format of every unit', () => {
  const known = recorded.map(({ info }) => `${info.name} ${info.jobFormat}`);
  const units = PRESET_NAMES.flatMap((name) => namedPreset(name).slots.map(({ unit }) => unit));
  const formats = units.map((unit) => `${unit.name} ${jobFormatOf(unit)}`);
  expect(formats.filter((format) => !known.includes(format))).toEqual([]);
});

it('takes a unit that reports no job format to have the first', () => {
  const { jobFormat, ...unit } = recorded[0].info;
  const { units } = decodeDeviceInfo(DeviceInfo.encode({ units: [unit] }).finish());
  expect([jobFormat, units[0].jobFormat]).toEqual([1, 1]);
});

it('refuses a board whose unit has a later job format', async () => {
  const preset = namedPreset('loopback');
  const slots = preset.slots.map((slot) => ({ ...slot, unit: { ...slot.unit, jobFormat: 2 } }));
  await expect(openPreset({ ...preset, slots }, { flavour: 'brief' })).rejects.toMatchObject({
    code: 'VERSION_MISMATCH',
    message: expect.stringContaining('loopback has job format 2, and this Longhand knows up to 1'),
  });
});

it("warns of the first release's CORDIC unit, which Yosys misread, and of no later one", async () => {
  const { info } = recorded.find((each) => each.info.name === 'cordic');
  const reports = (jobFormat) =>
    decodeDeviceInfo(DeviceInfo.encode({ units: [{ ...info, jobFormat }] }).finish());
  expect(await warningsOf(() => reports(1))).toEqual([]);
  expect(await warningsOf(() => reports())).toEqual([expect.stringContaining('build and flash')]);
});
