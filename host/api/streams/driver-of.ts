import { misuse } from '../../program/draft.js';
import type { Device } from '../device.js';
import { Driver } from '../driver.js';

export function driverOf(device: Device): Driver {
  if (device instanceof Driver) return device;
  throw misuse('a stream needs one device, as open() returns');
}
