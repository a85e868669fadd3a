import { withDeadline } from '../../../protocol/deadline.js';
import { LonghandError, messageOf } from '../../../protocol/errors.js';
import type { UsbAddress } from '../address.js';
import { chipObstacle, CHIPS, FT232H, FTDI_VENDOR_ID, type Chip } from './chips.js';
import { isInterfaceInUse } from './in-use.js';
import type { UsbDevice } from './usb-device.js';

const LIST_DEADLINE_MS = 5000;

export async function attachedUsbDevices(): Promise<UsbDevice[]> {
  try {
    const { usb } = await import('usb');
    const devices: unknown = await withDeadline(usb.getDevices(), LIST_DEADLINE_MS, 'no list came');
    // The package's own types leave out its timeouts and its kernel-driver calls.
    return (devices as UsbDevice[]).map((device) =>
      Object.assign(device, {
        isInUse: (number: number) => isInterfaceInUse(device.bus, device.ports, number),
      }),
    );
  } catch (cause) {
    const advice =
      process.platform === 'linux'
        ? '; a container needs /dev/bus/usb passed in, and WSL needs usbipd'
        : '';
    const message = `cannot list USB devices (${messageOf(cause)})${advice}`;
    throw new LonghandError('NO_DEVICE', message, { cause });
  }
}

export function chipOf({ vendorId, productId, deviceVersionMajor }: UsbDevice): Chip | undefined {
  if (vendorId !== FTDI_VENDOR_ID) return undefined;
  return CHIPS.find((chip) => chip.productId === productId && chip.release === deviceVersionMajor);
}

function serialOf(device: UsbDevice): string | undefined {
  try {
    return device.serialNumber?.trim() ? device.serialNumber : undefined;
  } catch {
    return undefined;
  }
}

/** A chip's socket as Linux names it: the bus, and the port of each hub. */
function locationOf({ bus, ports }: UsbDevice): string {
  return `${bus.replace(/^0+(?=.)/, '')}-${ports.join('.')}`;
}

type ChipSettings = Pick<UsbAddress, 'location' | 'mode' | 'channel'>;

function canServe(device: UsbDevice, settings: ChipSettings): boolean {
  const chip = chipOf(device);
  return chip !== undefined && chipObstacle(chip, settings) === undefined;
}

/** An address that chooses this chip and none of the others. A socket's is the last resort. */
function addressOf(device: UsbDevice, others: readonly UsbDevice[]): string {
  const serial = serialOf(device);
  if (serial && !serial.includes('?') && others.every((other) => serialOf(other) !== serial))
    return `usb:${serial}`;
  if (chipOf(device) === FT232H && !others.some((other) => canServe(other, { mode: 'fifo' })))
    return 'usb?mode=fifo';
  return `usb?location=${encodeURIComponent(locationOf(device))}`;
}

export function describeChip(device: UsbDevice): string {
  const serial = serialOf(device);
  return `${chipOf(device)?.name ?? 'device'} ${serial ? `usb:${serial}` : `at ${locationOf(device)}`}`;
}

/** Each chip's name, and an address that chooses it. */
export function listChips(chips: readonly UsbDevice[]): string {
  return chips
    .map((device, index) => {
      const address = addressOf(device, chips.toSpliced(index, 1));
      return `${chipOf(device)?.name} ${address}${serialOf(device) ? '' : ' (no serial number)'}`;
    })
    .join(', ');
}

/** The one chip that matches. It never guesses: another may be an instrument or a JTAG cable. */
export function chooseChip(
  devices: readonly UsbDevice[],
  serial?: string,
  settings: ChipSettings = {},
): UsbDevice {
  const { location, channel } = settings;
  const chips = devices.filter(chipOf);
  const named = chips.filter(
    (device) =>
      (serial === undefined || serialOf(device) === serial) &&
      (location === undefined || locationOf(device) === location),
  );
  // A lone chip is taken as it is, so that opening it says what it cannot do.
  const [match, ...others] =
    named.length > 1 ? named.filter((device) => canServe(device, settings)) : named;
  if (match && others.length === 0) return match;
  const found = listChips(chips);
  if (match)
    throw new LonghandError('NO_DEVICE', `several FTDI chips match; name one of: ${found}`);
  const traits = [
    serial !== undefined && `with the serial number ${serial}`,
    location !== undefined && `at ${location}`,
    named.length > 0 &&
      `with a ${settings.mode === 'fifo' ? 'FIFO on ' : ''}channel ${channel === 'b' ? 'B' : 'A'}`,
  ].filter(Boolean);
  const wanted =
    traits.length > 0 ? `no FTDI chip ${traits.join(' ')}` : 'no FT232H, FT2232H, FT231X or FT232R';
  throw new LonghandError('NO_DEVICE', `${wanted} is plugged in${found && `; found ${found}`}`);
}
