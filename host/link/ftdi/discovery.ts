import { withDeadline } from '../../../protocol/deadline.js';
import { LonghandError, messageOf } from '../../../protocol/errors.js';
import { CHIPS, FTDI_VENDOR_ID, type Chip } from './chips.js';
import { isInterfaceInUse } from './in-use.js';
import type { UsbDevice } from './usb-device.js';

const LIST_DEADLINE_MS = 5000;

export async function attachedUsbDevices(): Promise<UsbDevice[]> {
  try {
    const { usb } = await import('usb');
    const devices: unknown = await withDeadline(usb.getDevices(), LIST_DEADLINE_MS, 'no list came');
    // The package's own types leave out its timeouts and its kernel-driver calls.
    return (devices as (UsbDevice & { bus: string; ports: number[] })[]).map((device) =>
      Object.assign(device, {
        isInUse: (number: number) => isInterfaceInUse(device.bus, device.ports, number),
      }),
    );
  } catch (cause) {
    const message = `cannot list USB devices (${messageOf(cause)}); a container needs /dev/bus/usb passed in`;
    throw new LonghandError('NO_DEVICE', message, { cause });
  }
}

export function chipOf({ vendorId, productId, deviceVersionMajor }: UsbDevice): Chip | undefined {
  if (vendorId !== FTDI_VENDOR_ID) return undefined;
  return CHIPS.find((chip) => chip.productId === productId && chip.release === deviceVersionMajor);
}

function serialOf(device: UsbDevice): string | undefined {
  try {
    return device.serialNumber ?? undefined;
  } catch {
    return undefined;
  }
}

export function describeChip(device: UsbDevice): string {
  const serial = serialOf(device);
  return `${chipOf(device)?.name ?? 'device'} ${serial === undefined ? 'with no readable serial number' : `usb:${serial}`}`;
}

/** Never guesses among several: another FTDI chip may be somebody's instrument or JTAG cable. */
export function chooseChip(devices: readonly UsbDevice[], serial?: string): UsbDevice {
  const chips = devices.filter(chipOf);
  const [match, ...others] = chips.filter(
    (device) => serial === undefined || serialOf(device) === serial,
  );
  if (match && others.length === 0) return match;
  const found = chips.map(describeChip).join(', ');
  if (match)
    throw new LonghandError('NO_DEVICE', `several FTDI chips match; name one of: ${found}`);
  const wanted =
    serial === undefined
      ? 'no FT232H, FT2232H, FT231X or FT232R'
      : `no FTDI chip with the serial number ${serial}`;
  throw new LonghandError('NO_DEVICE', `${wanted} is plugged in${found && `; found ${found}`}`);
}
