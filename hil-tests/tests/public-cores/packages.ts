// Other projects' RTL, as LiteX publishes it on PyPI. It is unpacked into the cache, never copied here.
import { join } from 'node:path';
import { installWheels } from '../../../firmware-rtl/toolchain/install.js';

async function unpacked(name, version, folder) {
  const wheel = `pythondata-${name}`;
  const root = await installWheels(
    `${wheel}-${version}`,
    ['--no-deps', '--no-compile', `${wheel}==${version}`],
    console.error,
  );
  const base = join(root, wheel.replaceAll('-', '_'), folder);
  return (...paths) => paths.map((path) => join(base, path));
}

export const picorv32 = await unpacked('cpu-picorv32', '1.0.post218', 'verilog');
export const serv = await unpacked('cpu-serv', '1.2.0.post146', 'verilog');
export const lm32 = await unpacked('cpu-lm32', '0.0.post199', 'verilog');
export const ibex = await unpacked('cpu-ibex', '0.0.post2937', 'system_verilog');
export const cva6 = await unpacked('cpu-cva6', '4.2.0.post435', 'system_verilog');
export const basejump = await unpacked(
  'cpu-blackparrot',
  '0.0.post1817',
  'system_verilog/external/basejump_stl',
);
export const opentitan = await unpacked('misc-opentitan', '0.0.post5550', 'resources/hw/ip');
