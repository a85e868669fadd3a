import { linkHardware, namedPreset } from '../../firmware-rtl/presets.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import type { Address } from './address.js';
import { openEmulatorLink } from './emulator.js';
import { attachedUsbDevices, chooseChip } from './ftdi/discovery.js';
import { openFtdiLink } from './ftdi/ftdi-link.js';
import type { LinkOpener } from './link.js';
import { openSerialLink } from './serial.js';
import { openTcpLink } from './tcp.js';

export function linkOpener(address: Address, log: Log): LinkOpener {
  switch (address.kind) {
    case 'sim': {
      const link = linkHardware(address.pins, address.baud);
      return (events) => openEmulatorLink(namedPreset(address.preset, link), events, { log });
    }
    case 'usb':
      return async (events) =>
        openFtdiLink(chooseChip(await attachedUsbDevices(), address.serial), address, events);
    case 'tcp':
      return (events) => openTcpLink(address, events);
    case 'serial':
      return (events) => openSerialLink(address.path, address.baud, events);
  }
}
