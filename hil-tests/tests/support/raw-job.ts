import { Job } from '../../../host/connection/job.js';

/** Starts a job whose operands the test supplies when it likes. Digits come back signed. */
export function startJob(unit, spec) {
  const half = 2 ** (unit.info.resultBits - 1);
  const digits = [];
  let job;
  const done = new Promise((resolve, reject) => {
    job = new Job(
      { precision: 0, yLength: 0, maxCycles: 100_000, ...spec },
      {
        digits: (codes) =>
          digits.push(...codes.map((code) => (code >= half ? code - 2 * half : code))),
        done: resolve,
        failed: reject,
      },
    );
  });
  unit.add(job);
  const supply = (x, y = []) => {
    job.x.supply(Float64Array.from(x));
    job.y.supply(Float64Array.from(y));
    unit.pump();
  };
  return { job, digits, done, supply };
}

export async function runJob(unit, { x, y = [], ...spec }) {
  const started = startJob(unit, { xLength: x.length, yLength: y.length, ...spec });
  started.supply(x, y);
  return { ...(await started.done), digits: started.digits };
}

export function valueOf(digits, digitBits) {
  return [...digits].reduce((value, digit) => (value << BigInt(digitBits)) + BigInt(digit), 0n);
}
