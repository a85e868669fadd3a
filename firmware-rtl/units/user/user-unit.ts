import type { Codec } from '../lib/operation.js';
import { coreCodec } from './core/core-codec.js';
import { isCore, type Core } from './core/plan.js';
import { userCodec } from './define-unit.js';
import type { UnitDescription } from './description.js';

/** What `defineUnit`, `defineCore` or a network describes. */
export type UserUnit = UnitDescription | Core;

/** Whether its RTL is the user's own, and not generated. */
export function hasSources(unit: UserUnit): boolean {
  return isCore(unit) || !unit.hardware;
}

export function codecOfUsers(unit: UserUnit): Codec {
  return isCore(unit) ? coreCodec(unit) : userCodec(unit);
}
