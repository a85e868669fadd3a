import { expect, it } from 'vitest';
import { referenceDeterminant } from './determinant.js';

it.each([
  ['1 2, 3 4', -2n],
  ['0 3, 2 0', -6n],
  ['1 2, 2 4', 0n],
  ['0 0 2, 3 0 0, 0 5 0', 30n],
  ['2 -3 1, 2 0 -1, 1 4 5', 49n],
  ['1 0 2 -1, 3 0 0 5, 2 1 4 -3, 1 0 5 0', 30n],
])('finds the determinant of [%s]', (text, determinant) => {
  const matrix = text.split(', ').map((row) => row.split(' ').map(BigInt));
  expect(referenceDeterminant(matrix)).toBe(determinant);
});
