import { familyOf, kindOf } from '../../../../protocol/unit-info.js';
import {
  checkConfig,
  checkInteger,
  checkKnownKeys,
  checkPowerOfTwo,
} from '../../../config-rules.js';
import { missingModel, type OperatorConfig, type PresetEntries, type Unit } from '../unit.js';
import { describeFrameOperation } from './cases.js';
import { numbered, type FrameCodec } from './codec.js';
import { MAX_PRECISION, MIN_PRECISION, sizesOf, type Sizes } from './format.js';
import { misshapenJobs, type FrameModelOf } from './model.js';
import { frameHardware, type FrameDesignOf, type FrameHardware } from './rtl.js';

interface SizeRules {
  /** The sizes that the unit needs besides its precision. */
  readonly needs?: readonly string[];
  /** The least and the greatest precision. Default 8 and 256. */
  readonly precisions?: readonly [number, number];
  /** Throws if the sizes break any other rule. */
  readonly check?: (sizes: Sizes) => void;
}

interface FrameKindParts extends SizeRules {
  readonly rtl: FrameDesignOf;
  readonly model: FrameModelOf;
}

export function checkedSizes(config: OperatorConfig, rules: SizeRules = {}): Sizes {
  const { needs = [], precisions = [MIN_PRECISION, MAX_PRECISION], check } = rules;
  const { name, ...given } = config;
  const parameters = given as Record<string, number>;
  checkKnownKeys(name, config, ['name', 'precision', ...needs]);
  const missing = needs.find((size) => parameters[size] === undefined);
  checkConfig(missing === undefined, name, `given ${needs.join(', ')}`, `no ${missing}`);
  checkInteger(`the precision of ${name}`, parameters.precision as number, ...precisions);
  if (parameters.radix !== undefined) checkPowerOfTwo('radix', parameters.radix, 2, 32);
  const sizes = sizesOf({ name, family: familyOf(name), parameters });
  check?.(sizes);
  return sizes;
}

/** A fixed-point or exact unit behind lh_frame_port, from its codec and the parts of each kind. */
export function frameUnit(
  codec: FrameCodec,
  kinds: Readonly<Record<string, FrameKindParts>>,
  presets?: PresetEntries,
): Unit {
  const partsOf = (name: string): FrameKindParts => kinds[kindOf(name)] ?? missingModel(name);
  const generate = (sizes: Sizes): FrameHardware => {
    const { format } = codec.jobs(sizes);
    return frameHardware(sizes, format, partsOf(sizes.name).rtl(sizes, format));
  };
  return {
    codec,
    presets,
    hardware: (config) => generate(checkedSizes(config, partsOf(config.name))),
    describe: (unit) => {
      const sizes = sizesOf(unit);
      const hardware = generate(sizes);
      const operations = numbered(unit, codec.jobs(unit).operations, (each, op) =>
        describeFrameOperation(hardware, each, partsOf(unit.name).model(sizes, op)),
      );
      return { name: unit.family, operations, badJobs: () => misshapenJobs(hardware.format) };
    },
  };
}
