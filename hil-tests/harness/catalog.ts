import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { LinkHardware, Preset } from '../../firmware-rtl/preset.js';
import { presetOfUnits } from '../../firmware-rtl/presets.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import { userUnitHardware } from '../../firmware-rtl/units/user/user-unit.js';
import type { Network } from '../../host/ops/network.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import { describeCordic } from '../units/cordic.js';
import { LOOPBACK } from '../units/loopback.js';
import { describeNetwork } from '../units/networks.js';
import { describeOperator } from '../units/operators.js';
import { describeSvdArray } from '../units/svd-array.js';
import { VLP } from '../units/vlp.js';
import { defineUnit, withCheckedCalls } from './define-unit.js';
import type { FamilyDescription, UnitDescription } from './description.js';
import { loadUserFile } from './user-file.js';

const BUILT_IN = new Map<string, (unit: UnitInfo) => FamilyDescription | undefined>([
  ['vlp', () => VLP],
  ['cordic', (unit) => (unit.parameters.matrixSize ? describeSvdArray : describeCordic)(unit)],
  ['rcns', describeOperator],
  ['online', describeOperator],
  ['fibonacci', describeOperator],
  ['loopback', () => LOOPBACK],
]);

/** The unit's description, with only the operations that this unit has. */
export function describeUnit(
  unit: UnitInfo,
  userUnits: readonly UnitDescription[],
): FamilyDescription | undefined {
  const own = userUnits.find(({ name }) => name === unit.name);
  const family =
    own && !own.hardware ? withCheckedCalls(own) : (own ?? BUILT_IN.get(unit.family)?.(unit));
  if (!family) return undefined;
  const offered = Object.entries(family.operations).filter(
    ([, { offeredBy }]) => offeredBy?.(unit) ?? true,
  );
  return { ...family, name: unit.family, operations: Object.fromEntries(offered) };
}

/** A unit of the user's: their own RTL, or a network that we generate. */
export type OwnUnit = UnitDescription | Network;

export function descriptionOf(own: OwnUnit): UnitDescription {
  if (!('unit' in own)) return own.hardware ? own : defineUnit(own);
  const { operandBits, resultBits } = own.unit;
  return { ...describeNetwork(own.unit), sources: [], operandBits, resultBits, hardware: own.unit };
}

/** Loads files, in TypeScript or JavaScript, that each default-export a unit's description or a network. */
export function loadUnits(files: readonly string[] = []): Promise<UnitDescription[]> {
  return Promise.all(
    files.map((file) =>
      loadUserFile(file, 'defineUnit', (unit, definedIn) => ({
        ...descriptionOf(unit as OwnUnit),
        definedIn,
      })),
    ),
  );
}

export async function hardwareOf(
  units: readonly UnitDescription[],
  log: Log,
): Promise<UnitHardware[]> {
  const hardware = [];
  for (const {
    name,
    module = name,
    sources,
    operandBits,
    resultBits,
    jobFormat,
    hardware: generated,
  } of units) {
    const paths = sources.map((source) =>
      typeof source === 'string' ? resolve(source) : fileURLToPath(source),
    );
    hardware.push(
      generated ??
        (await userUnitHardware(
          { name, family: name, module, paths, operandBits, resultBits, jobFormat },
          log,
        )),
    );
  }
  return hardware;
}

/** A preset of the user's units alone. */
export async function presetOfUserUnits(
  units: readonly UnitDescription[],
  link: LinkHardware,
  log: Log,
): Promise<Preset> {
  return presetOfUnits(await hardwareOf(units, log), link);
}
