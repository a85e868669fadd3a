import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { LonghandError, messageOf, systemCodeOf } from '../../protocol/errors.js';

const MAX_CLIENTS = 16;
/** No client that follows the protocol leaves this many bytes unread. */
const MAX_UNREAD_BYTES = 1 << 22;

/** Offers one board's bytes over TCP to one client at a time. The others wait their turn. */
export class BoardServer {
  readonly #clients: Socket[] = [];
  readonly #server = createServer(
    { noDelay: true, keepAlive: true, keepAliveInitialDelay: 10_000 },
    (client) => {
      this.#admit(client);
    },
  );

  constructor(private readonly toBoard: (bytes: Buffer, written: () => void) => void) {
    this.#server.maxConnections = MAX_CLIENTS;
  }

  /** Returns the address for clients to open. */
  async listen(host: string, port: number): Promise<string> {
    try {
      await once(this.#server.listen(port, host), 'listening');
    } catch (cause) {
      const why = systemCodeOf(cause) === 'EADDRINUSE' ? 'the port is in use' : messageOf(cause);
      throw new LonghandError('INVALID_ARGUMENT', `cannot listen on ${host}:${port}: ${why}`, {
        cause,
      });
    }
    const bound = this.#server.address() as AddressInfo;
    return `tcp://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`;
  }

  fromBoard(bytes: Buffer): void {
    const [client] = this.#clients;
    if (client && !client.write(bytes) && client.writableLength > MAX_UNREAD_BYTES)
      client.destroy();
  }

  close(): void {
    this.#server.close();
    for (const client of this.#clients.splice(0)) client.destroy();
  }

  #admit(client: Socket): void {
    client.on('error', () => undefined);
    client.on('close', () => {
      const place = this.#clients.indexOf(client);
      if (place >= 0) this.#clients.splice(place, 1);
      if (place === 0) this.#serveFirst();
    });
    if (this.#clients.push(client) === 1) this.#serveFirst();
  }

  #serveFirst(): void {
    const [client] = this.#clients;
    client?.on('data', (bytes) => {
      client.pause();
      this.toBoard(bytes, () => client.resume());
    });
  }
}
