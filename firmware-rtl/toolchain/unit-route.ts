import { readFile, rm, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { hashOf } from '../hash.js';
import { constantsPackage } from '../shell/constants.js';
import type { UnitHardware } from '../units/lib/hardware.js';
import { plainModules } from '../verilog.js';
import { cachedFolder } from './cache.js';
import { FAMILIES, type Part } from './parts.js';
import type { Log } from './run.js';
import { placeAndRoute, synthesise } from './synthesis.js';
import { requireSynthesisTool } from './synthesis-tools.js';

/** The ULX3S's part. */
const PART: Part = { family: 'ecp5', device: '85k', package: 'CABGA381', speed: 6 };
/** A clock constraint beyond any unit's reach, so that the router does its best. */
const AIM_MHZ = 150;
const RESULT_FILE = 'result.json';

/** Routes a unit by itself, with free pins. The result is kept in the cache. */
export async function routeUnit(
  unit: UnitHardware,
  log: Log,
): Promise<{ luts: number; mhz: number }> {
  const yosys = await requireSynthesisTool('yosys', log);
  const router = await requireSynthesisTool('nextpnr-ecp5', log);
  const ram = plainModules(import.meta.url, '../shell/lh_ram');
  const files = [constantsPackage(4), ...unit.files, ...ram];
  const recipe = [yosys.version, router.version, FAMILIES.ecp5.synthesis(PART, unit.module)];
  const hash = hashOf([...recipe, ...files.map(({ text }) => text)]).slice(0, 20);

  const entry = await cachedFolder(`route-${unit.name}-${hash}`, log, async (draft) => {
    log(`Routing the unit ${unit.name}; this takes minutes, and happens once`);
    const place = { folder: join(draft, 'work'), part: PART, progress: () => undefined };
    await mkdir(place.folder);
    await Promise.all(files.map(({ name, text }) => writeFile(join(place.folder, name), text)));
    await synthesise(yosys, place, { files, top: unit.module });
    const { luts, clocks } = await placeAndRoute(router, place, {
      mhz: AIM_MHZ,
      seed: 1,
      pinned: false,
    });
    const mhz = Math.min(...Object.values(clocks).map(({ achieved }) => achieved));
    await rm(place.folder, { recursive: true });
    await writeFile(join(draft, RESULT_FILE), JSON.stringify({ luts: luts.used, mhz }));
  });
  return JSON.parse(await readFile(join(entry, RESULT_FILE), 'utf8')) as {
    luts: number;
    mhz: number;
  };
}
