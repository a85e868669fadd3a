import { ASSUMED_MAX_CYCLES, jobOf } from '../../firmware-rtl/units/lib/codec.js';
import { Job } from '../../host/connection/job.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { layoutOf, operationOf, type Target, type TestCase } from './trial.js';

/** How long a digit that is due may take, on top of four times the longest wait so far. */
const PATIENCE_MS = 2000;
/** A device that is given a long timeout is a slow one, and gets this share of it instead. */
const TIMEOUT_SHARE = 1 / 15;
const MAX_STEPS = 24;

/**
 * Feeds the operands a digit at a time, and requires j result digits once j + delay of each are in.
 * It needs only the link, so it works on a board too. Returns what is wrong, if anything.
 */
export async function checkOnlineDelay(
  target: Target,
  testCase: TestCase,
  delay: number,
): Promise<string | undefined> {
  const { connection, queue } = target;
  if (connection.failure) throw connection.failure;
  const layout = layoutOf(target, testCase);
  const { x, y, precision } = jobOf(layout, queue.info);
  const serial = layout.loadsY ? y.subarray(0, 0) : y;
  // With the whole of an operand in, a result says nothing about being on-line.
  const steps = Math.min(MAX_STEPS + delay, x.length - 1, (serial.length || Infinity) - 1);
  if (steps <= delay) {
    throw invalidArgument(
      `an on-line delay of ${delay} shows only with operands of ${delay + 2} digits or more`,
    );
  }

  const state: { received: number; ended: boolean; failure?: LonghandError } = {
    received: 0,
    ended: false,
  };
  let wake = (): void => undefined;
  const { code = 1 } = operationOf(target, testCase.op);
  const job = new Job(
    {
      operation: code,
      precision,
      xLength: x.length,
      yLength: y.length,
      maxCycles: ASSUMED_MAX_CYCLES,
    },
    {
      digits: ({ length }) => {
        state.received += length;
        wake();
      },
      done: () => {
        state.ended = true;
        wake();
      },
      failed: (error) => {
        state.failure = error;
        wake();
      },
    },
  );
  if (layout.loadsY) job.y.supply(y);
  queue.add(job);
  try {
    let patienceMs = Math.max(PATIENCE_MS, TIMEOUT_SHARE * connection.timeoutMs);
    for (let given = 1; given <= steps; given++) {
      job.x.supply(x.subarray(given - 1, given));
      job.y.supply(serial.subarray(given - 1, given));
      queue.pump();
      const started = performance.now();
      // A remainder, say, follows the first number and cannot start before the operands end.
      const due = Math.min(given - delay, layout.resultLengths?.[0] ?? Infinity);
      while (state.received < due && !state.ended) {
        if (state.failure) throw state.failure;
        if (await timesOut(patienceMs, (resolve) => (wake = resolve))) {
          return `with ${given} operand digits in, ${state.received} result digits are out; an on-line delay of ${delay} needs ${due}`;
        }
      }
      patienceMs = Math.max(patienceMs, PATIENCE_MS + 4 * (performance.now() - started));
    }
    return undefined;
  } finally {
    queue.cancel(job, new LonghandError('ABORTED', 'the check is over'));
  }
}

function timesOut(ms: number, onWake: (wake: () => void) => void): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => setImmediate(resolve, true), ms);
    onWake(() => {
      clearTimeout(timer);
      resolve(false);
    });
  });
}
