// The codec of every unit folder. scripts/build.mjs lists them, and none of them imports RTL.
import { FIRST_JOB_FORMAT, type UnitIdentity } from '../../protocol/unit-info.js';
import * as folders from './generated/codecs.js';
import { serves } from './lib/codec.js';
import type { Codec } from './lib/operation.js';

const CODECS: readonly Codec[] = Object.values(folders);

/** The codec of one of our own units. */
export function codecOf(unit: UnitIdentity): Codec | undefined {
  return CODECS.find((codec) => serves(codec, unit));
}

/** The job format that a unit has when this release builds it. */
export function jobFormatOf(unit: UnitIdentity & { readonly jobFormat?: number }): number {
  return unit.jobFormat ?? codecOf(unit)?.jobFormat ?? FIRST_JOB_FORMAT;
}
