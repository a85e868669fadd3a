// The iCEBreaker's gates have no program sequencer, and Yosys reads signed struct fields its own way.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generateDesign, writeDesign } from '../../firmware-rtl/generate.js';
import { namedPreset } from '../../firmware-rtl/presets.js';
import { requireSynthesisTool } from '../../firmware-rtl/toolchain/synthesis-tools.js';
import { sourceNames } from '../../firmware-rtl/verilog.js';
import { Rig } from '../harness/rig.js';
import { scratchFolder } from '../support/command.js';
import { faultsOf, quiet } from '../support/devices.js';

const folder = scratchFolder();

it('passes cases on an engine and its program sequencer, as Yosys has read them', async () => {
  const dual = namedPreset('dual');
  const [slot] = dual.slots;
  const design = generateDesign(dual);
  await writeDesign(design, folder, 'npm run test:netlist');
  const script = [
    `read_verilog -sv ${sourceNames(design.files).join(' ')}`,
    `hierarchy -check -top ${slot.unit.module}`,
    'proc; flatten; opt_clean; check -assert; write_verilog -noattr unit.v',
  ].join('; ');
  await (await requireSynthesisTool('yosys', quiet)).run(['-q', '-p', script], { cwd: folder });

  const files = [{ name: 'unit.v', text: readFileSync(join(folder, 'unit.v'), 'utf8') }];
  const preset = { ...dual, slots: [{ ...slot, unit: { ...slot.unit, files } }] };
  const rig = await Rig.open({ device: 'sim', preset, log: quiet, emulator: { flavour: 'brief' } });
  expect(await faultsOf(rig, 100).finally(() => rig.close())).toEqual([]);
});
