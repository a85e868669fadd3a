import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { LinkHardware, Preset } from '../../firmware-rtl/preset.js';
import { presetOfUnits } from '../../firmware-rtl/presets.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import type { UnitHardware } from '../../firmware-rtl/units/unit.js';
import { userUnitHardware } from '../../firmware-rtl/units/user/user-unit.js';
import type { UnitInfo } from '../../host/channel/device-info.js';
import { describeCordic } from '../units/cordic.js';
import { LOOPBACK } from '../units/loopback.js';
import { describeSvdArray } from '../units/svd-array.js';
import { VLP } from '../units/vlp.js';
import { defineUnit, type FamilyDescription, type UnitDescription } from './description.js';
import { loadUserFile } from './user-file.js';

const BUILT_IN = new Map<string, (unit: UnitInfo) => FamilyDescription>([
  ['vlp', () => VLP],
  ['cordic', (unit) => (unit.parameters.matrixSize ? describeSvdArray : describeCordic)(unit)],
  ['loopback', () => LOOPBACK],
]);

/** The unit's description, with only the operations that this unit has. */
export function describeUnit(
  unit: UnitInfo,
  userUnits: readonly UnitDescription[],
): FamilyDescription | undefined {
  const family =
    userUnits.find(({ name }) => name === unit.family) ?? BUILT_IN.get(unit.family)?.(unit);
  if (!family) return undefined;
  const offered = Object.entries(family.operations).filter(
    ([, { offeredBy }]) => offeredBy?.(unit) ?? true,
  );
  return { ...family, operations: Object.fromEntries(offered) };
}

/** Loads files, in TypeScript or JavaScript, that each default-export a unit's description. */
export function loadUnits(files: readonly string[] = []): Promise<UnitDescription[]> {
  return Promise.all(
    files.map((file) =>
      loadUserFile(file, 'defineUnit', (unit, definedIn) => ({
        ...defineUnit(unit as UnitDescription),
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
  for (const { name, module = name, sources, operandBits, resultBits } of units) {
    const paths = sources.map((source) =>
      typeof source === 'string' ? resolve(source) : fileURLToPath(source),
    );
    hardware.push(
      await userUnitHardware({ name, family: name, module, paths, operandBits, resultBits }, log),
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
