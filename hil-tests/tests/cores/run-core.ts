import { testUnit } from '../../harness/campaign.js';
import { explain } from '../../harness/explain.js';
import { Rig } from '../../harness/rig.js';
import { scratchFolder } from '../support/command.js';

const failures = scratchFolder();

/** What `longhand test` runs on a core, at its default settings unless `cases` is given. */
export async function runCore(core, { seed = 1, cases = undefined, device = 'sim' } = {}) {
  const rig = await Rig.open({ device, units: [core], powerUpSeed: seed, log: () => {} });
  try {
    const record = await testUnit(rig, core.name, {
      seed,
      extent: cases && { cases },
      explain: (failure) => explain(rig, failure, failures),
    });
    return { ...record, ...record.operations[0].failure };
  } finally {
    await rig.close();
  }
}
