import type { LinkOpener } from '../../host/link/link.js';

/**
 * Measures the time that the driver itself spends on calls: packing, framing, decoding and
 * conversion. Waits for the device and the link's own system calls are left out.
 */
export class HostMeter {
  #ms = 0;

  wrap(openLink: LinkOpener): LinkOpener {
    return async (events) => {
      const link = await openLink({
        ...events,
        data: (bytes) => {
          const started = performance.now();
          events.data(bytes);
          this.#ms += performance.now() - started;
        },
      });
      const write = (bytes: Uint8Array): void => {
        setImmediate(() => {
          link.write(bytes);
        });
      };
      return { ...link, write };
    };
  }

  async measure<T>(call: () => Promise<T>): Promise<{ result: T; hostMicroseconds: number }> {
    const started = performance.now();
    const pending = call();
    // The channel frames the call's requests in a microtask, which runs ahead of this one.
    await Promise.resolve();
    this.#ms = performance.now() - started;
    return { result: await pending, hostMicroseconds: 1000 * this.#ms };
  }
}
