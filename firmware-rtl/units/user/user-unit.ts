import type { Codec } from '../lib/operation.js';
import { coreCodec } from './core/core-codec.js';
import { isCore, type Core } from './core/plan.js';
import { userCodec } from './define-unit.js';
import type { UnitDescription } from './description.js';
import type { PlacedInputs } from './source-list.js';

/** What `defineUnit`, `defineCore` or a network describes. */
export type UserUnit = UnitDescription | Core;

/** Whether its RTL is the user's own, and not generated. */
export function hasSources(unit: UserUnit): boolean {
  return isCore(unit) || !unit.hardware;
}

/** What names its RTL, with the folder that relative paths start from. */
export function buildInputsOf(unit: UserUnit): PlacedInputs & { name: string; module: string } {
  if (isCore(unit)) return { ...unit.plan.description, name: unit.name, base: unit.plan.base };
  return { ...unit, module: unit.module ?? unit.name, base: process.cwd() };
}

export function codecOfUsers(unit: UserUnit): Codec {
  return isCore(unit) ? coreCodec(unit) : userCodec(unit);
}
