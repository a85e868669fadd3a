// Every unit folder, with its RTL and its model. scripts/build.mjs lists them.
import { kindOf, type UnitIdentity } from '../../protocol/unit-info.js';
import { checkConfig, checkName } from '../config-rules.js';
import * as folders from './generated/units.js';
import { serves } from './lib/codec.js';
import type { UnitHardware } from './lib/hardware.js';
import type { OperatorConfig, Unit } from './lib/unit.js';

export const UNITS: readonly Unit<never>[] = Object.values(folders);

export const OPERATOR_KINDS = UNITS.flatMap(({ codec }) => codec.kinds ?? []).sort();

export function unitOf(identity: UnitIdentity): Unit<never> | undefined {
  return UNITS.find(({ codec }) => serves(codec, identity));
}

/** Generates one entry of a preset's `operators`. */
export function operatorHardware(config: OperatorConfig): UnitHardware {
  const { name } = Object(config) as OperatorConfig;
  checkName("an operator's name", name);
  const [unit, twin] = UNITS.filter(({ codec }) => codec.kinds?.includes(kindOf(name)));
  checkConfig(
    unit !== undefined,
    "an operator's name",
    `one of ${OPERATOR_KINDS.join(', ')}`,
    name,
  );
  checkConfig(twin === undefined, `the kind ${kindOf(name)}`, "in one unit's folder", 'two');
  return (unit as Unit).hardware(config);
}
