import { LonghandError } from '../../protocol/errors.js';

/** The options that every call takes. */
export interface CallOptions {
  /** Rejects the call with `ABORTED` and stops its work on the device. */
  readonly signal?: AbortSignal;
}

const watchers = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `react` when the signal aborts, until the returned function is called. A whole batch may
 * share a signal, so each signal gets one listener: Node warns of more than ten.
 */
export function onAbort(signal: AbortSignal | undefined, react: () => void): () => void {
  if (signal === undefined) return () => undefined;
  const reactions = watchers.get(signal) ?? new Set();
  if (!watchers.has(signal)) {
    watchers.set(signal, reactions);
    signal.addEventListener('abort', () => {
      // Newest first, so that no job is sent just because the one ahead of it has gone.
      for (const reaction of [...reactions].reverse()) reaction();
    });
  }
  reactions.add(react);
  return () => reactions.delete(react);
}

export function abortError(signal: AbortSignal | undefined): LonghandError {
  return new LonghandError('ABORTED', 'the call was aborted', { cause: signal?.reason });
}
