const unfinished = new Set<Promise<void>>();

/** Notes that a port or chip is being given back. `release` must have a deadline, and not reject. */
export function releasing(release: Promise<void>): Promise<void> {
  unfinished.add(release);
  return release.finally(() => unfinished.delete(release));
}

/**
 * A fault rejects calls before its link has closed, and a caller who then opens the device again
 * must not find it held by this process. One device has many addresses, so this waits for them all.
 */
export async function earlierReleases(): Promise<void> {
  await Promise.all(unfinished);
}
