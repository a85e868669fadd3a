import type { LinkOpener } from '../../host/link/link.js';

/**
 * Measures the time that the driver itself spends on calls: packing, framing, decoding and
 * conversion. Waits for the device and the link's own system calls are left out.
 */
export class HostMeter {
  #ms = 0;
  /** When the driver last stopped working. */
  #mark = 0;

  wrap(openLink: LinkOpener): LinkOpener {
    return async (events) => {
      const link = await openLink({
        ...events,
        data: (bytes) => {
          this.#mark = performance.now();
          events.data(bytes);
          this.#charge();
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

  async measure<T>(
    calls: readonly (() => Promise<T>)[],
  ): Promise<{ results: T[]; hostMicroseconds: number }> {
    this.#ms = 0;
    this.#mark = performance.now();
    // A result is converted in the microtasks that follow its last bytes.
    const pending = Promise.all(
      calls.map((call) =>
        call().finally(() => {
          this.#charge();
        }),
      ),
    );
    // The channel frames the calls' requests in a microtask, which runs ahead of this one.
    await Promise.resolve();
    this.#charge();
    return { results: await pending, hostMicroseconds: 1000 * this.#ms };
  }

  #charge(): void {
    const now = performance.now();
    this.#ms += now - this.#mark;
    this.#mark = now;
  }
}
