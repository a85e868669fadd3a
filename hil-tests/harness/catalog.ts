import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { LinkHardware, Preset } from '../../firmware-rtl/preset.js';
import { presetOfUnits } from '../../firmware-rtl/presets.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import { userUnitHardware } from '../../firmware-rtl/units/user/user-unit.js';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { LOOPBACK } from '../units/loopback.js';
import { VLP } from '../units/vlp.js';
import { defineUnit, type FamilyDescription, type UnitDescription } from './description.js';

export const BUILT_IN: readonly FamilyDescription[] = [VLP, LOOPBACK];

/** Loads files, in TypeScript or JavaScript, that each default-export a unit's description. */
export async function loadUnits(files: readonly string[] = []): Promise<UnitDescription[]> {
  if (files.length === 0) return [];
  const { createJiti } = await import('jiti');
  const loader = createJiti(import.meta.url, { fsCache: false });
  return Promise.all(
    files.map(async (file) => {
      const path = resolve(file);
      try {
        if (!existsSync(path)) throw new Error('there is no such file');
        const { default: unit } = await loader.import<{ default?: UnitDescription }>(path);
        if (typeof unit?.name !== 'string')
          throw new Error('it must end with "export default defineUnit({ ... })"');
        return { ...defineUnit(unit), definedIn: pathToFileURL(path).href };
      } catch (cause) {
        const frame = cause instanceof Error ? cause.stack?.split(`${path}:`)[1] : undefined;
        const line = /^\d+/.exec(frame ?? '')?.[0];
        throw new LonghandError(
          'INVALID_CONFIG',
          `${file}${line ? `:${line}` : ''}: ${messageOf(cause)}`,
          { cause },
        );
      }
    }),
  );
}

/** A preset of the user's units alone. */
export async function presetOfUserUnits(
  units: readonly UnitDescription[],
  link: LinkHardware,
  log: Log,
): Promise<Preset> {
  const hardware = [];
  for (const { name, module = name, sources, operandBits, resultBits } of units) {
    const paths = sources.map((source) =>
      typeof source === 'string' ? resolve(source) : fileURLToPath(source),
    );
    hardware.push(
      await userUnitHardware({ name, family: name, module, paths, operandBits, resultBits }, log),
    );
  }
  return presetOfUnits(hardware, link);
}
