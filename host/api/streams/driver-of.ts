import { invalidArgument } from '../../../protocol/errors.js';
import type { Device } from '../device.js';
import { Driver } from '../driver.js';

export function driverOf(device: Device): Driver {
  if (device instanceof Driver) return device;
  throw invalidArgument('a stream needs one device, as open() returns');
}
