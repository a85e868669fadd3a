import { expect, it, onTestFinished, vi } from 'vitest';
import { parseAddress, ptyAddress } from './address.js';

it.each([
  ['sim', { kind: 'sim', pins: 'dma', preset: 'default', impliesPreset: true }],
  ['sim:uart?baud=3000000&preset=small', { kind: 'sim', pins: 'uart', preset: 'small', baud: 3e6 }],
  ['sim:usb', { kind: 'sim', pins: 'fifo', preset: 'default', impliesPreset: true }],
  ['usb', { kind: 'usb' }],
  [
    'usb:FT12AB?channel=B&baud=12000000',
    { kind: 'usb', serial: 'FT12AB', channel: 'b', baud: 12e6 },
  ],
  ['usb?location=1-2.3', { kind: 'usb', location: '1-2.3' }],
  ['tcp://lab-3.example:2000', { kind: 'tcp', host: 'lab-3.example', port: 2000 }],
  ['tcp://[::1]:80/?baud=9600', { kind: 'tcp', host: '::1', port: 80, baud: 9600 }],
  ['serial:/dev/ttyUSB0', { kind: 'serial', path: '/dev/ttyUSB0', baud: 3e6 }],
  ['serial:COM3?baud=115200', { kind: 'serial', path: 'COM3', baud: 115_200 }],
])('reads %s', (text, address) => {
  expect(parseAddress(text)).toEqual(address);
});

it.each([
  ['', 'use sim'],
  ['/dev/ttyUSB0', 'write serial:/dev/ttyUSB0'],
  ['tcp://localhost', 'tcp://HOST:PORT'],
  ['tcp://localhost:70000', 'from 1 to 65535'],
  ['usb:', 'serial number is missing'],
  ['usb?location=', 'location is missing'],
  ['usb?mode=jtag', 'fifo or uart'],
  ['usb?mode=fifo&baud=9600', 'no baud rate'],
  ['serial:', 'path is missing'],
  ['serial:/dev/ttyUSB0?baud=fast', 'whole number'],
  ['serial:/dev/ttyUSB0?buad=9600', '"buad" is not a setting'],
  ['sim?baud=9600', '"baud" is not a setting'],
])('refuses %j', (text, cause) => {
  expect(() => parseAddress(text)).toThrow(cause);
});

it.each([
  ['linux', 'serial:/tmp/board'],
  ['darwin', 'serial:/tmp/board?baud=230400'],
])('gives a pseudo-terminal on %s a rate that it accepts', (platform, address) => {
  const spy = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => spy.mockRestore());
  expect(ptyAddress('/tmp/board')).toBe(address);
});
