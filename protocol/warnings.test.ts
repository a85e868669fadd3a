import { afterEach, expect, test, vi } from 'vitest';
import { nearestName, warnOfUnknownKeys } from './warnings.js';

afterEach(() => vi.restoreAllMocks());

test('a misspelt name finds the nearest, and a strange one finds none', () => {
  const known = ['precision', 'rounding', 'signal', 'timeoutMs'];
  expect(nearestName('precison', known)).toBe('precision');
  expect(nearestName('TIMEOUT', known)).toBe('timeoutMs');
  expect(nearestName('colour', known)).toBeUndefined();
});

test('each unknown key is warned of once', () => {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const options = { precison: 1, colour: 2, signal: 3, unset: undefined };
  for (let i = 0; i < 2; i++) warnOfUnknownKeys('the options', options, ['precision', 'signal']);
  expect(emit.mock.calls.map(([message]) => message)).toEqual([
    '"precison" in the options is not known, and is ignored; did you mean "precision"?',
    '"colour" in the options is not known, and is ignored; known keys: precision, signal',
  ]);
});
