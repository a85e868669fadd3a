import { isMainThread } from 'node:worker_threads';
import type { UsbAddress } from './address.js';
import { attachedUsbDevices, chooseChip } from './ftdi/discovery.js';
import { openFtdiLink } from './ftdi/ftdi-link.js';
import type { Link, LinkEvents } from './link.js';
import { openRelayedLink } from './relay.js';

export async function openUsbLink(address: UsbAddress, events: LinkEvents): Promise<Link> {
  if (!isMainThread) return openRelayedLink(address, events);
  const chip = chooseChip(await attachedUsbDevices(), address.serial, address);
  return openFtdiLink(chip, address, events);
}
