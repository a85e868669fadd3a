import { afterAll, beforeAll } from 'vitest';
import { vlpEngine } from '../../../firmware-rtl/units/vlp/engine/rtl/engine.js';
import { Driver } from '../../../host/api/driver.js';
import { openEmulatorLink } from '../../../host/link/emulator.js';
import { testUnit } from '../../harness/campaign.js';

export const quiet = () => {};

/** Opens a device for the tests of one file or block, and closes it after them. */
export function useDevice(open = () => Driver.open(undefined, { log: quiet })) {
  let driver;
  beforeAll(async () => {
    driver = await open();
  });
  afterAll(() => driver?.close());
  return () => driver;
}

export async function openPreset(preset, options = {}) {
  const opener = (events) => openEmulatorLink(preset, events, { log: quiet, ...options });
  return Driver.connect(opener);
}

export function presetOf(name, engines, { depth = 64 } = {}) {
  const slots = engines.map((config) => ({
    unit: vlpEngine(config),
    operandDepth: depth,
    resultDepth: depth,
  }));
  return { name, slots, link: { kind: 'dma' }, replayBytes: 2048, jobDepth: 64 };
}

/** What `longhand test` finds wrong with a rig's units. */
export async function faultsOf(rig, cases, units = rig.unitNames) {
  const faults = [];
  for (const unit of units) {
    const { operations } = await testUnit(rig, unit, {
      seed: Number(process.env.LONGHAND_SEED ?? 1),
      extent: { cases },
      explain: async ({ fault, cases: [{ op }] }) => ({ op, message: `${op}: ${fault}` }),
    });
    faults.push(...operations.flatMap(({ failure }) => failure?.message ?? []));
  }
  return faults;
}
