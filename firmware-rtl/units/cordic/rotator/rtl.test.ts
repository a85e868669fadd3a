import { expect, it } from 'vitest';
import { CORDIC_VARIANTS, designCordic } from '../../lib/cordic/design.js';
import { redundantRows } from '../../lib/cordic/redundant-table.js';
import { cordicHardware } from './rtl.js';

it.each([16, 34, 77])('records all the steps of width %i when every iteration repeats', (width) => {
  const config = { width, repeatEvery: 1 };
  const steps = redundantRows(designCordic(config)).filter(({ sends }) => sends).length;
  const { text } = cordicHardware(config).files.find(({ name }) => name === 'cordic_unit.sv');
  expect(Number(/int Steps = (\d+);/.exec(text)[1])).toBe(steps);
});

it('keeps every line within 100 characters, at the largest sizes', () => {
  const sizes = { width: 256, rotators: 32, memoryWords: 32_768 };
  const files = CORDIC_VARIANTS.flatMap((variant) => cordicHardware({ ...sizes, variant }).files);
  const lines = files.flatMap(({ text }) => text.split('\n'));
  expect(lines.filter((line) => line.length > 100)).toEqual([]);
});

it.each([
  [() => cordicHardware({ width: 257 }), 'width must be a whole number from 16 to 256; got 257'],
  [
    () => cordicHardware({ width: 32, variant: 'fast' }),
    `variant must be one of ${CORDIC_VARIANTS.join(', ')}`,
  ],
  [() => cordicHardware({ width: 32, memoryWords: 100 }), 'memoryWords must be a power of two'],
])('refuses an impossible unit (%#)', (generate, message) => {
  expect(generate).toThrow(message);
});
