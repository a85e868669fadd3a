import { once } from 'node:events';
import { connect } from 'node:net';
import { withDeadline } from '../../protocol/deadline.js';
import { LonghandError, messageOf, systemCodeOf } from '../../protocol/errors.js';
import { UART_BITS_PER_BYTE, type Link, type LinkEvents } from './link.js';

const CONNECT_DEADLINE_MS = 5000;
/** The far end is most often a serial port, and this is a slow one among those in use. */
const ASSUMED_BAUD = 1_000_000;

export async function openTcpLink(
  { host, port, baud = ASSUMED_BAUD }: { host: string; port: number; baud?: number },
  events: LinkEvents,
): Promise<Link> {
  const name = `tcp://${host.includes(':') ? `[${host}]` : host}:${port}`;
  const socket = connect({ host, port, noDelay: true, keepAlive: true });
  try {
    await withDeadline(once(socket, 'connect'), CONNECT_DEADLINE_MS, 'no answer came');
  } catch (cause) {
    socket.destroy();
    const why =
      systemCodeOf(cause) === 'ECONNREFUSED'
        ? 'nothing listens there; is the server or the tunnel running?'
        : messageOf(cause);
    throw new LonghandError('NO_DEVICE', `cannot connect to ${name}: ${why}`, { cause });
  }

  let why = 'the other end closed it';
  const lose = (): void => {
    events.lost(new LonghandError('LINK_LOST', `lost the connection to ${name}: ${why}`));
  };
  socket
    .on('error', (error) => (why = error.message))
    .on('close', lose)
    .unref();
  socket.on('data', (bytes) => {
    events.data(bytes);
  });

  return {
    name,
    bytesPerSecond: baud / UART_BITS_PER_BYTE,
    silenceAdvice:
      'check that no other client holds the board, and that the server passes raw bytes (not telnet) at the right baud rate',
    write: (bytes) => {
      socket.write(bytes);
    },
    close: () => {
      socket.off('close', lose).destroy();
      return Promise.resolve();
    },
  };
}
