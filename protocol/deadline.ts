import { LonghandError } from './errors.js';

/** Settles as `work` does, or rejects with TIMEOUT. The wait keeps Node alive. */
export async function withDeadline<T>(work: Promise<T>, ms: number, complaint: string): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      // If the caller blocked the event loop, the answer may be waiting to be read.
      setImmediate(() => {
        reject(new LonghandError('TIMEOUT', `${complaint} within ${ms / 1000} s`));
      });
    }, ms);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
