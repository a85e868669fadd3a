import { InvalidArgumentError, Option } from 'commander';
import { BOARD_NAMES } from '../../firmware-rtl/boards/built-in.js';
import { BUILD_FOLDER } from '../../firmware-rtl/boards/record.js';
import { LINK_KINDS, PRESET_NAMES } from '../../firmware-rtl/presets.js';
import { defaultAddress } from '../link/address.js';

export interface DeviceOptions {
  readonly device: string;
  readonly json?: boolean;
}

export const deviceOption = (): Option =>
  new Option('--device <address>', 'the device to use').default(
    defaultAddress(),
    'LONGHAND_DEVICE, else sim',
  );

export const jsonOption = (): Option => new Option('--json', 'print JSON Lines and nothing else');

export const presetOption = (): Option =>
  new Option('--preset <name>', 'the units and their sizes')
    .choices(PRESET_NAMES)
    .default('default');

export const boardOption = (): Option =>
  new Option('--board <name>', `${BOARD_NAMES.join(', ')}, or a board file of your own`);

export const buildsOption = (): Option =>
  new Option('--builds <folder>', "where boards' builds are kept").default(BUILD_FOLDER);

export const linkOption = (): Option =>
  new Option('--link <kind>', 'the pins that carry the link').choices(LINK_KINDS);

export const baudOption = (): Option =>
  new Option('--baud <rate>', "the UART's rate (default: 12000000)").argParser(wholeNumber(1));

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    const limits = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`It must be a whole number ${limits}.`);
  };
}

export const withOption = (): Option =>
  new Option(
    '--with <file>',
    'a file that describes a unit or a network of your own; may be repeated',
  ).argParser((file, files: string[] | undefined) => [...(files ?? []), file]);

export const junitOption = (): Option => new Option('--junit <file>', 'also write a JUnit report');

export const seedOption = (): Option =>
  new Option('--seed <number>', 'the same seed makes the same choices')
    .default(1)
    .argParser(wholeNumber(0));

export const casesOption = (usual: number): Option =>
  new Option(
    '--cases <count>',
    `generated cases for each unit (default: ${usual}, or on a core a few seconds' worth)`,
  ).argParser(wholeNumber(1));
