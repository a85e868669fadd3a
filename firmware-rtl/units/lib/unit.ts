import { LonghandError } from '../../../protocol/errors.js';
import type { UnitInfo } from '../../../protocol/unit-info.js';
import type { UnitHardware } from './hardware.js';
import { mapValues } from './map-values.js';
import type { Codec, FamilyDescription, Model } from './operation.js';

/** One entry of a preset's `operators`: a kind, then any number that tells two apart, and its sizes. */
export type OperatorConfig =
  { readonly name: string } | { readonly name: string; readonly [size: string]: unknown };

/** Presets by name, with what a unit adds to each. A name that is new makes a preset. */
export type PresetEntries = Readonly<Record<string, readonly OperatorConfig[]>>;

/** What a unit's `unit.ts` exports by default. */
export interface Unit<Config = OperatorConfig> {
  readonly codec: Codec;
  /** Checks a configuration, and generates its RTL. */
  hardware(config: Config): UnitHardware;
  /** The codec and the model together, for the harness. */
  describe(unit: UnitInfo): FamilyDescription;
  readonly presets?: PresetEntries;
}

export function missingModel(op: string): never {
  throw new LonghandError('UNSUPPORTED', `${op} has no model to be checked by`);
}

/** Pairs each operation of a codec with its model. */
export function describe(codec: Codec, model: Model, unit: UnitInfo): FamilyDescription {
  const models = model.operations(unit);
  const operations = mapValues(codec.operations(unit), (each, op) => ({
    ...each,
    ...(models[op] ?? missingModel(op)),
  }));
  return {
    name: unit.family,
    signedDigits: codec.signedDigits,
    operations,
    badJobs: model.badJobs,
  };
}
