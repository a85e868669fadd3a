import { access, constants } from 'node:fs/promises';
import { serialGroup } from '../../../firmware-rtl/toolchain/system.js';
import { CHIPS, FTDI_VENDOR_ID } from './chips.js';
import type { UsbDevice } from './usb-device.js';

export const UDEV_RULE_PATH = '/etc/udev/rules.d/60-longhand.rules';

const hex = (id: number): string => id.toString(16).padStart(4, '0');

/** Opens the chips to whoever sits at the machine, and to the group that serial ports have. */
export function udevRule(): string {
  const products = [...new Set(CHIPS.map((chip) => hex(chip.productId)))].join('|');
  const match = `SUBSYSTEM=="usb", ATTR{idVendor}=="${hex(FTDI_VENDOR_ID)}", ATTR{idProduct}=="${products}"`;
  return `${match}, MODE="0660", GROUP="${serialGroup()}", TAG+="uaccess"`;
}

/** Whether Linux lets this user open the device. */
export function mayOpen({ bus, address }: UsbDevice): Promise<boolean> {
  const node = [bus, String(address)].map((part) => part.padStart(3, '0')).join('/');
  return access(`/dev/bus/usb/${node}`, constants.R_OK | constants.W_OK).then(
    () => true,
    () => false,
  );
}

export const UDEV_FIX = `longhand doctor --udev-rule | sudo tee ${UDEV_RULE_PATH} && sudo udevadm control --reload && sudo udevadm trigger`;
