import type { LinkHardware } from '../../firmware-rtl/preset.js';
import { LonghandError } from '../../protocol/errors.js';

export interface SimAddress {
  readonly kind: 'sim';
  readonly pins: LinkHardware['kind'];
  readonly preset: string;
  /** Set if the address gave no preset, so that `preset` is only the default. */
  readonly impliesPreset?: true;
  readonly baud?: number;
}

export interface UsbAddress {
  readonly kind: 'usb';
  readonly serial?: string;
  /** The socket that the chip is plugged into, as BUS-PORT.PORT. */
  readonly location?: string;
  /** Unset: the FIFO if the chip and the channel have one and no baud rate is given. */
  readonly mode?: 'fifo' | 'uart';
  readonly channel?: 'a' | 'b';
  readonly baud?: number;
}

export interface SerialAddress {
  readonly kind: 'serial';
  readonly path: string;
  readonly baud: number;
}

export type Address =
  | SimAddress
  | UsbAddress
  | SerialAddress
  | { readonly kind: 'tcp'; readonly host: string; readonly port: number; readonly baud?: number };

/** The top rate of the FT231X on a ULX3S. */
export const DEFAULT_BAUD = 3_000_000;

/** The top rate that macOS sets without the IOSSIOSPEED ioctl, which a pseudo-terminal refuses. */
export const MACOS_STANDARD_BAUD = 230_400;

/** A pseudo-terminal moves bytes at any rate, but it must be opened at one that it accepts. */
export function ptyAddress(path: string): string {
  return `serial:${path}${process.platform === 'darwin' ? `?baud=${MACOS_STANDARD_BAUD}` : ''}`;
}

const FORMS = 'sim, sim:uart, sim:usb, serial:PATH?baud=N, usb, usb:SERIAL or tcp://HOST:PORT';

export function defaultAddress(): string {
  return process.env.LONGHAND_DEVICE?.trim() || 'sim';
}

export function parseAddress(text: string): Address {
  const refuse = (why: string): never => {
    throw new LonghandError(
      'INVALID_ADDRESS',
      `bad device address ${JSON.stringify(text)}: ${why}`,
    );
  };
  const [, target = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(text) ?? [];
  const settings = new URLSearchParams(query);
  const allow = (...names: string[]): void => {
    for (const name of settings.keys()) {
      if (!names.includes(name))
        refuse(`"${name}" is not a setting here; use ${names.join(' or ')}`);
    }
  };
  const baud = (): number | undefined => {
    const value = settings.get('baud');
    if (value === null) return undefined;
    return /^[1-9]\d{2,7}$/.test(value)
      ? Number(value)
      : refuse('baud must be a whole number from 100 to 99999999');
  };
  const choice = <T extends string>(name: string, ...choices: T[]): T | undefined => {
    const value = settings.get(name)?.toLowerCase();
    if (value === undefined) return undefined;
    return (
      choices.find((each) => each === value) ?? refuse(`${name} must be ${choices.join(' or ')}`)
    );
  };
  const named = settings.get('preset');
  const preset =
    named === null ? ({ preset: 'default', impliesPreset: true } as const) : { preset: named };

  if (target === 'sim' || target === 'sim:usb') {
    allow('preset');
    return { kind: 'sim', pins: target === 'sim' ? 'dma' : 'fifo', ...preset };
  }
  if (target === 'sim:uart') {
    allow('preset', 'baud');
    return { kind: 'sim', pins: 'uart', ...preset, baud: baud() };
  }
  if (target.startsWith('serial:')) {
    allow('baud');
    const path = target.slice('serial:'.length) || refuse('the path is missing');
    return { kind: 'serial', path, baud: baud() ?? DEFAULT_BAUD };
  }
  if (target === 'usb' || target.startsWith('usb:')) {
    allow('mode', 'channel', 'baud', 'location');
    const serial =
      target === 'usb'
        ? undefined
        : target.slice('usb:'.length) || refuse('the serial number is missing');
    const mode = choice('mode', 'fifo', 'uart');
    if (mode === 'fifo' && settings.has('baud')) refuse('the FIFO has no baud rate');
    const location = settings.get('location') ?? undefined;
    if (location === '') refuse('the location is missing');
    const channel = choice('channel', 'a', 'b');
    return { kind: 'usb', serial, location, mode, channel, baud: baud() };
  }
  if (target.startsWith('tcp:')) {
    allow('baud');
    const [, ipv6, name, port] =
      /^tcp:\/\/(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d+)\/?$/i.exec(target) ?? [];
    const host = ipv6 ?? name ?? refuse('write tcp://HOST:PORT');
    if (Number(port) < 1 || Number(port) > 65_535) refuse('the port must be from 1 to 65535');
    return { kind: 'tcp', host, port: Number(port), baud: baud() };
  }
  return refuse(/^(\/dev\/|COM\d)/.test(target) ? `write serial:${text}` : `use ${FORMS}`);
}
