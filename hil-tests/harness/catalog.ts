import { describeNetwork } from '../../firmware-rtl/units/lib/network/cases.js';
import {
  offeredOperations,
  type FamilyDescription,
} from '../../firmware-rtl/units/lib/operation.js';
import { unitOf } from '../../firmware-rtl/units/registry.js';
import { defineUnit, withCheckedCalls } from '../../firmware-rtl/units/user/define-unit.js';
import { isCore } from '../../firmware-rtl/units/user/core/plan.js';
import type { UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import { formulaOfGraph } from '../../firmware-rtl/units/user/network/formulas.js';
import type { OwnUnit } from '../../host/api/device.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import { PROGRAM_OPERATIONS } from './program-operations.js';
import { loadUserFile } from './user-file.js';

function builtIn(unit: UnitInfo): FamilyDescription | undefined {
  const family = unitOf(unit)?.describe(unit);
  // Programs need the host's compiler, which no unit's folder may import.
  return family && { ...family, operations: { ...family.operations, ...PROGRAM_OPERATIONS } };
}

/** The unit's description, with only the operations that this unit has. */
export function describeUnit(
  unit: UnitInfo,
  userUnits: readonly UserUnit[],
): FamilyDescription | undefined {
  const own = userUnits.find(({ name }) => name === unit.name);
  if (own && isCore(own)) return { name: unit.family, operations: {} };
  const family = own?.hardware ? own : own ? withCheckedCalls(own) : builtIn(unit);
  if (!family) return undefined;
  const offered = offeredOperations(family.operations, unit);
  return { ...family, name: unit.family, operations: Object.fromEntries(offered) };
}

export function descriptionOf(own: OwnUnit): UserUnit {
  if (isCore(own)) return own;
  if (!('unit' in own)) return own.hardware ? own : defineUnit(own);
  const { operandBits, resultBits, network } = own.unit;
  const family = describeNetwork(own.unit, (op) => formulaOfGraph(network.graph, op));
  return { ...family, sources: [], operandBits, resultBits, hardware: own.unit };
}

/** Loads files, in TypeScript or JavaScript, that each default-export a core, a unit, a network or a list of them. */
export async function loadUnits(files: readonly string[] = []): Promise<UserUnit[]> {
  const load = (file: string): Promise<UserUnit[]> =>
    loadUserFile(file, ['defineUnit', 'defineCore'], (exported, definedIn) =>
      [exported as OwnUnit].flat().map((unit) => ({ ...descriptionOf(unit), definedIn })),
    );
  return (await Promise.all(files.map(load))).flat();
}
