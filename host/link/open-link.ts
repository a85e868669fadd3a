import { linkHardware, namedPreset, presetOfUnits } from '../../firmware-rtl/presets.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import type { Address } from './address.js';
import { openEmulatorLink } from './emulator.js';
import type { LinkOpener } from './link.js';
import { openSerialLink } from './serial.js';
import { openTcpLink } from './tcp.js';
import { openUsbLink } from './usb.js';

/** If there are `units`, an emulator holds those instead of a preset. */
export function linkOpener(
  address: Address,
  log: Log,
  units: readonly UnitHardware[] = [],
): LinkOpener {
  switch (address.kind) {
    case 'sim': {
      const link = linkHardware(address.pins, address.baud);
      return (events) => {
        const preset =
          units.length > 0 ? presetOfUnits(units, link) : namedPreset(address.preset, link);
        return openEmulatorLink(preset, events, { log });
      };
    }
    case 'usb':
      return (events) => openUsbLink(address, events);
    case 'tcp':
      return (events) => openTcpLink(address, events);
    case 'serial':
      return (events) => openSerialLink(address.path, address.baud, events);
  }
}
