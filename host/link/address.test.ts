import { expect, it } from 'vitest';
import { parseAddress } from './address.js';

it.each([
  ['sim', { kind: 'sim', pins: 'dma', preset: 'default' }],
  ['sim:uart?baud=3000000&preset=small', { kind: 'sim', pins: 'uart', preset: 'small', baud: 3e6 }],
  ['serial:/dev/ttyUSB0', { kind: 'serial', path: '/dev/ttyUSB0', baud: 3e6 }],
  ['serial:COM3?baud=115200', { kind: 'serial', path: 'COM3', baud: 115_200 }],
])('reads %s', (text, address) => {
  expect(parseAddress(text)).toEqual(address);
});

it.each([
  ['', 'use sim'],
  ['/dev/ttyUSB0', 'write serial:/dev/ttyUSB0'],
  ['serial:', 'path is missing'],
  ['serial:/dev/ttyUSB0?baud=fast', 'whole number'],
  ['serial:/dev/ttyUSB0?buad=9600', '"buad" is not a setting'],
  ['sim?baud=9600', '"baud" is not a setting'],
])('refuses %j', (text, cause) => {
  expect(() => parseAddress(text)).toThrow(cause);
});
