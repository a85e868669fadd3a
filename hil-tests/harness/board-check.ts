// Whether a board holds the units that a test means to try. An emulator is built from them, so it does.
import { unitHashOf } from '../../firmware-rtl/shell/device-info.js';
import { findVerilator } from '../../firmware-rtl/toolchain/verilator.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import { planOn } from '../../firmware-rtl/units/user/core/core-codec.js';
import { isCore } from '../../firmware-rtl/units/user/core/plan.js';
import { hasSources, type UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import { hardwareOf } from '../../firmware-rtl/units/user/rtl.js';
import type { DeviceInfo } from '../../host/connection/device-info.js';
import { messageOf } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';

/** Warns, and no more, if a unit was built from other RTL: testing an older build can be meant. */
export async function checkBoardHolds(
  { units: held }: DeviceInfo,
  units: readonly UserUnit[],
): Promise<void> {
  for (const unit of units) {
    const { name } = unit;
    const found = held.find((each) => each.name === name);
    if (!found) continue;
    const asBuilt = isCore(unit) ? { ...unit, plan: planOn(unit.plan, found) } : unit;
    const local = await hardwareAtHand(asBuilt).catch((error: unknown) => {
      warnOnce(`the device's unit ${name} is not compared with its sources: ${messageOf(error)}`);
    });
    if (local && unitHashOf(local) !== found.rtlHash) {
      warnOnce(
        `the device's unit ${name} was built from other RTL than today's, so a pass says nothing of your latest changes; build and flash the board again`,
      );
    }
  }
}

/** A machine that only drives a board is not made to install Verilator for this. */
async function hardwareAtHand(unit: UserUnit): Promise<UnitHardware | undefined> {
  if (hasSources(unit) && !(await findVerilator())) throw new Error('that needs Verilator');
  return (await hardwareOf([unit], () => undefined))[0];
}
