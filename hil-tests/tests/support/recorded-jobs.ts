// Records jobs and their results on the emulators of a built checkout.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Of this many generated cases, the one with the most varied result is kept, unless it is long. */
const CANDIDATES = 60;
const USUAL_MAX_CHARACTERS = 600;

export const hashOfJob = ({ operation, precision, x, y }) =>
  createHash('sha256')
    .update(JSON.stringify([operation, precision, [...x], [...y]]))
    .digest('hex')
    .slice(0, 12);

const hexOf = (value) => (value < 0n ? `-${hexOf(-value)}` : `0x${value.toString(16)}`);

/** A line for each unit that `isRecorded` does not know. */
export async function recordJobs(root, isRecorded) {
  const load = (path) => import(pathToFileURL(join(root, 'dist', path)).href);
  const { PRESET_NAMES } = await load('firmware-rtl/presets.js');
  const { Rig } = await load('hil-tests/harness/rig.js');
  const { generateArguments } = await load('hil-tests/harness/generate-cases.js');
  const { runTrial } = await load('hil-tests/harness/trial.js');

  async function recordJob({ connection, queue, family }, op, args) {
    let job;
    const execute = (unit, spec, ...rest) => connection.execute(unit, (job = spec), ...rest);
    const target = { connection: { execute }, queue, family };
    const { digits, fault } = await runTrial(target, { unit: queue.info.name, op, args });
    if (fault) throw new Error(`${queue.info.name} fails ${op}: ${fault}`);
    const codes = digits.map((digit) => (digit < 0 ? digit + 2 ** queue.info.resultBits : digit));
    return { op, args: args.map(hexOf), job: hashOfJob(job), digits: codes.join(' ') };
  }

  const lines = [];
  for (const preset of PRESET_NAMES) {
    const rig = await Rig.open({ device: `sim?preset=${preset}` });
    for (const name of rig.unitNames) {
      const target = rig.target(name);
      const info = { jobFormat: 1, ...target.queue.info };
      if (isRecorded(preset, info)) continue;
      const jobs = [];
      for (const [op, operation] of Object.entries(target.family.operations)) {
        const source = generateArguments({ ...operation, corners: undefined }, info, op);
        const tried = [];
        while (tried.length < CANDIDATES)
          tried.push(await recordJob(target, op, source.next().value));
        const worth = ({ args, digits }) => {
          const length = args.join().length + digits.length;
          const variety = new Set(digits.split(' ')).size + new Set(args.join()).size;
          return length > USUAL_MAX_CHARACTERS ? -length : variety;
        };
        jobs.push(tried.sort((a, b) => worth(b) - worth(a))[0]);
      }
      lines.push({ preset, info, jobs });
    }
    await rig.close();
  }
  return lines;
}
