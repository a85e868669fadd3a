// A program written against a release keeps working: no line of surface.txt may ever be lost.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ROOT, scratchFolder } from '../support/command.js';
import {
  docCommentsOf,
  exportsOf,
  flagsOf,
  jsonFieldsOf,
  wireFieldsOf,
} from '../support/surface.js';

const folder = scratchFolder();
const released = readFileSync(new URL('surface.txt', import.meta.url), 'utf8').split('\n');

it.each([
  ['exports', /^(bin|entry|type|matcher|value) /, exportsOf],
  ['wire messages', /^wire /, wireFieldsOf],
  ['commands and flags', /^(command|flag) /, flagsOf],
  ['JSON fields', /^(json|file) /, jsonFieldsOf],
])('keeps the released %s', async (_, kind, collect) => {
  const pinned = released.filter((line) => kind.test(line));
  const present = new Set(await collect(ROOT, folder));
  expect(pinned.length).toBeGreaterThan(20);
  expect(pinned.filter((line) => !present.has(line))).toEqual([]);
});

it('has a doc comment on every public function, class and method', () => {
  const found = docCommentsOf(ROOT);
  expect(found.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['open', 'Float', 'Float.from', 'Device.fadd', 'IntValue.lt', 'toGive']),
  );
  expect(found.flatMap(({ name, isDocumented }) => (isDocumented ? [] : name))).toEqual([]);
});
