// Runs Verilator's full lint on every preset behind every link.
import { lintDesign } from '../dist/firmware-rtl/toolchain/lint.js';
import { generateDesign } from '../dist/firmware-rtl/generate.js';
import {
  LINK_KINDS,
  linkHardware,
  namedPreset,
  PRESET_NAMES,
} from '../dist/firmware-rtl/presets.js';

for (const name of PRESET_NAMES) {
  for (const kind of LINK_KINDS) {
    await lintDesign(generateDesign(namedPreset(name, linkHardware(kind))), console.error);
    console.log(`RTL lint is clean: preset ${name}, ${kind} link`);
  }
}
