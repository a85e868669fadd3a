import { expect, it } from 'vitest';
import { baudSetting, FT231X, FT232H, FT232R } from './chips.js';

it.each([
  [FT232R, 9600, 0x4138, 0],
  [FT232R, 115_200, 0x001a, 0],
  [FT232R, 38_400, 0xc04e, 0],
  [FT232R, 14_400, 0x00d0, 1],
  [FT232R, 2e6, 1, 0],
  [FT232R, 3e6, 0, 0],
  [FT231X, 14_400, 0x00d0, 0x0101],
  [FT231X, 3e6, 0, 0x0001],
  [FT232H, 12e6, 0, 0x0201],
  [FT232H, 8e6, 1, 0x0201],
  [FT232H, 3e6, 4, 0x0201],
  [FT232H, 300, 0x2710, 0x0001],
])('codes the divisor (%#)', (chip, baud, value, index) => {
  expect(baudSetting(chip, baud, 1)).toEqual({ value, index });
});

it.each([
  [FT231X, 12e6],
  [FT231X, 2.4e6],
  [FT232H, 10e6],
  [FT232R, 110],
])('refuses a rate that is more than 3%% off (%#)', (chip, baud) => {
  expect(() => baudSetting(chip, baud, 1)).toThrow('nearest rate');
});
