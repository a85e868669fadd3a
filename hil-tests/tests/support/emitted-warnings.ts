import { vi } from 'vitest';

/** The messages of the process warnings that an action gives. They are not printed. */
export async function warningsOf(action) {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  try {
    await action();
    return emit.mock.calls.map(([message]) => message);
  } finally {
    emit.mockRestore();
  }
}
