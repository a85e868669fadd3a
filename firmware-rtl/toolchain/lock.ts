import { setTimeout as sleep } from 'node:timers/promises';
import { LonghandError, systemCodeOf, type ErrorCode } from '../../protocol/errors.js';
import type { Log } from './run.js';

const POLL_MS = 200;
export const LOCK_DEADLINE_MS = 20 * 60_000;
/** The lock of a process that was killed is taken over after this long. */
const STALE_MS = 20_000;

/** Takes a lock that other processes respect, and returns the function that releases it. */
export async function waitForLock(
  path: string,
  { what, code, log }: { what: string; code: ErrorCode; log: Log },
): Promise<() => Promise<void>> {
  // proper-lockfile installs signal handlers, so it is loaded only when a lock is needed.
  const { lock } = await import('proper-lockfile');
  for (let waited = 0; waited < LOCK_DEADLINE_MS; waited += POLL_MS) {
    try {
      const release = await lock(path, {
        realpath: false,
        stale: STALE_MS,
        onCompromised: () => undefined,
      });
      return () => release().catch(() => undefined);
    } catch (error) {
      if (systemCodeOf(error) !== 'ELOCKED') throw error;
    }
    if (waited === 0) log(`Waiting for another process to finish with ${what}`);
    await sleep(POLL_MS);
  }
  throw new LonghandError(
    code,
    `another process has held ${what} for ${LOCK_DEADLINE_MS / 60_000} minutes`,
  );
}
