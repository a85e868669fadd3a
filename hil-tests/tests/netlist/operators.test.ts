// Yosys and Verilator can read the same SystemVerilog differently, above all its casts and signs.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generateDesign, writeDesign } from '../../../firmware-rtl/generate.js';
import { namedPreset } from '../../../firmware-rtl/presets.js';
import { requireSynthesisTool } from '../../../firmware-rtl/toolchain/synthesis-tools.js';
import { Rig } from '../../harness/rig.js';
import { scratchFolder } from '../support/command.js';
import { faultsOf, quiet } from '../support/devices.js';

const folder = scratchFolder();

it.each(['rcns', 'rcns_extras', 'online', 'networks'])(
  'passes cases on the units of the preset %s, as Yosys has read them',
  async (name) => {
    // The SVD cell is as large as the rest together, and is made of the same modules.
    const whole = namedPreset(name);
    const written = {
      ...whole,
      slots: whole.slots.filter(({ unit }) => unit.name !== 'online_svd_cell'),
    };
    await writeDesign(generateDesign(written), folder, 'npm run test:netlist');
    const sources = new Set(
      written.slots.flatMap(({ unit }) => unit.files.map((file) => file.name)),
    );
    const instances = written.slots.map(
      ({ unit }) => `(* keep *) ${unit.module} u_${unit.name} ();`,
    );
    writeFileSync(join(folder, 'all.sv'), `module all; ${instances.join(' ')} endmodule`);
    const script = [
      `read_verilog -sv lh_pkg.sv ${[...sources].join(' ')} all.sv`,
      'hierarchy -top all; delete all; proc; opt_clean; write_verilog -noattr units.v',
    ].join('; ');
    await (await requireSynthesisTool('yosys', quiet)).run(['-q', '-p', script], { cwd: folder });

    const files = [{ name: 'units.v', text: readFileSync(join(folder, 'units.v'), 'utf8') }];
    const preset = {
      ...written,
      slots: written.slots.map((slot) => ({ ...slot, unit: { ...slot.unit, files } })),
    };
    const rig = await Rig.open({
      device: 'sim',
      preset,
      log: quiet,
      emulator: { flavour: 'brief' },
    });
    expect(await faultsOf(rig, 24).finally(() => rig.close())).toEqual([]);
  },
  600_000,
);
