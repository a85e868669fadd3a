import type { Device, OpenOptions } from './device.js';
import { Driver } from './driver.js';

export { LonghandError, type ErrorCode } from '../protocol/errors.js';
export type { LinkCounters } from './channel/channel.js';
export type { DeviceInfo, UnitInfo } from './channel/device-info.js';
export type { CallOptions, Device, OpenOptions } from './device.js';
export type { QuotientAndRemainder } from './vlp/exact.js';

/**
 * Connects to a device. The address defaults to `LONGHAND_DEVICE`, or else to `sim`, the emulator,
 * which is built on first use.
 */
export function open(address?: string, options?: OpenOptions): Promise<Device> {
  return Driver.open(address, options);
}
