import { kindOf } from '../../../../protocol/unit-info.js';
import { sizesOf, type Sizes } from '../frame/format.js';
import { checkedSizes } from '../frame/unit.js';
import { qualified } from '../operation.js';
import { missingModel, type PresetEntries, type Unit } from '../unit.js';
import { describeNetwork } from './cases.js';
import type { NetworkCodec } from './codec.js';
import type { Formulas } from './formulas.js';
import { networkHardware, type NetworkHardware } from './rtl.js';

/** A floating unit, whose RTL is wired from its codec's graph and checked against a formula of its own. */
export function networkUnit(
  codec: NetworkCodec,
  formulas: Formulas,
  presets?: PresetEntries,
): Unit {
  const generate = (sizes: Sizes): NetworkHardware =>
    networkHardware(sizes, codec.network(sizes).graph);
  return {
    codec,
    presets,
    hardware: (config) => generate(checkedSizes(config)),
    describe: (unit) =>
      describeNetwork(generate(sizesOf(unit)), (op) => {
        const name = qualified(kindOf(unit.name), op === 'evaluate' ? '' : op);
        return formulas[name] ?? missingModel(name);
      }),
  };
}
