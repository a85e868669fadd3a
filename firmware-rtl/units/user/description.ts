import type { UnitHardware } from '../lib/hardware.js';
import type { FamilyDescription } from '../lib/operation.js';
import type { BuildInputs } from './build-inputs.js';

/** A family of one unit, whose RTL is the user's. Its relative paths start from the working folder. */
export interface UnitDescription extends FamilyDescription, BuildInputs {
  /** Default: the unit's name. */
  readonly module?: string;
  readonly operandBits: number;
  readonly resultBits: number;
  /** Raise it when the layout of its jobs changes, and a board with another is refused. Default 1. */
  readonly jobFormat?: number;
  /** `import.meta.url` of the file that default-exports this, so that a replay can find it. */
  readonly definedIn?: string;
  /** @internal A network's generated RTL, in place of sources. */
  readonly hardware?: UnitHardware;
}
