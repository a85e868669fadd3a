import { LonghandError } from '../../../../protocol/errors.js';
import type { Log } from '../../../toolchain/run.js';
import { plainModules } from '../../../verilog.js';
import type { UnitHardware } from '../../lib/hardware.js';
import { elaborate } from '../elaborate.js';
import { placeOf } from '../ports.js';
import { adapterModule, adapterName } from './adapter.js';
import { WORD_BITS } from './buffers.js';
import { CORE_FAMILY, type CorePlan } from './plan.js';
import { Wiring } from './wiring.js';

const BENCH_PARTS = [
  ...['pkg', 'job', 'loader', 'unloader', 'control', 'clock_gate', 'divider', 'reset', 'pacer'],
  ...['source', 'sink', 'ready', 'pipeline', 'request'],
];

/** Checks a description against its module, and generates the adapter. */
export async function coreHardware(plan: CorePlan, log: Log): Promise<UnitHardware> {
  const { name, base, description, layoutHash, bufferBeats } = plan;
  const { module } = description;
  const { files, ports, overrides } = await elaborate({ ...description, name, base }, log);
  const wiring = new Wiring(ports);
  const adapter = adapterModule(plan, wiring, overrides);
  const problems = wiring
    .problems()
    .map(({ port, text }) => `${placeOf(module, files, port)}: ${text}`);
  if (problems.length > 0) {
    const message = `${module} does not fit its description:\n${problems.join('\n')}`;
    throw new LonghandError('INVALID_CONFIG', message);
  }
  const bench = plainModules(import.meta.url, ...BENCH_PARTS.map((part) => `rtl/lh_bench_${part}`));
  return {
    name,
    family: CORE_FAMILY,
    module: adapterName(plan),
    operandBits: WORD_BITS,
    resultBits: WORD_BITS,
    parameters: { layoutHash, bufferBeats },
    // The bench has a timeout of its own, which says what the core is waiting for.
    worksInSilence: true,
    files: [...bench, ...files, adapter],
  };
}
