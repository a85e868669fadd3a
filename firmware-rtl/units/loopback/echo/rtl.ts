import { plainModules } from '../../../verilog.js';
import type { UnitHardware } from '../../lib/hardware.js';

export function loopbackHardware(): UnitHardware {
  return {
    name: 'loopback',
    family: 'loopback',
    module: 'lh_loopback',
    operandBits: 8,
    resultBits: 8,
    parameters: {},
    files: plainModules(import.meta.url, 'lh_loopback'),
  };
}
