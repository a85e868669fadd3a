import type { Log } from '../../firmware-rtl/toolchain/run.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import type { UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import type { Address } from './address.js';
import type { LinkOpener } from './link.js';
import { openSerialLink } from './serial.js';
import { openTcpLink } from './tcp.js';
import { openUsbLink } from './usb.js';

/** An emulator holds any `units` alone, or with `joinPreset` beside a preset that the address names. */
export function linkOpener(
  address: Address,
  log: Log,
  units: readonly (UserUnit | UnitHardware)[] = [],
  joinPreset = false,
): LinkOpener {
  switch (address.kind) {
    case 'sim':
      return async (events) => {
        // Only an emulator needs the RTL generators.
        const { emulatedPreset, openEmulatorLink } = await import('./emulator.js');
        return openEmulatorLink(await emulatedPreset(address, units, joinPreset, log), events, {
          log,
        });
      };
    case 'usb':
      return (events) => openUsbLink(address, events);
    case 'tcp':
      return (events) => openTcpLink(address, events);
    case 'serial':
      return (events) => openSerialLink(address.path, address.baud, events);
  }
}
