import { linkHardware, namedPreset } from '../../firmware-rtl/presets.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import type { Address } from './address.js';
import { openEmulatorLink } from './emulator.js';
import type { LinkOpener } from './link.js';
import { openSerialLink } from './serial.js';

export function linkOpener(address: Address, log: Log): LinkOpener {
  switch (address.kind) {
    case 'sim': {
      const link = linkHardware(address.pins, address.baud);
      return (events) => openEmulatorLink(namedPreset(address.preset, link), events, { log });
    }
    case 'serial':
      return (events) => openSerialLink(address.path, address.baud, events);
  }
}
