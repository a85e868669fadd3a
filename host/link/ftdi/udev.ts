import { CHIPS, FTDI_VENDOR_ID } from './chips.js';

export const UDEV_RULE_PATH = '/etc/udev/rules.d/60-longhand.rules';

const hex = (id: number): string => id.toString(16).padStart(4, '0');

/** Opens the chips to whoever sits at the machine, and to the group that serial ports have. */
export function udevRule(): string {
  const products = [...new Set(CHIPS.map((chip) => hex(chip.productId)))].join('|');
  const match = `SUBSYSTEM=="usb", ATTR{idVendor}=="${hex(FTDI_VENDOR_ID)}", ATTR{idProduct}=="${products}"`;
  return `${match}, MODE="0660", GROUP="dialout", TAG+="uaccess"`;
}

export const UDEV_FIX = `longhand doctor --udev-rule | sudo tee ${UDEV_RULE_PATH} && sudo udevadm control --reload && sudo udevadm trigger`;
