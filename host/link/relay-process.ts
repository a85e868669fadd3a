// The program that relay.ts starts: it opens one link, and passes its bytes to and from the parent.
import { LonghandError, messageOf } from '../../protocol/errors.js';
import type { LinkEvents } from './link.js';
import type { RelayedAddress, RelayMessage } from './relay.js';
import { openSerialLink } from './serial.js';
import { openUsbLink } from './usb.js';

function send(message: RelayMessage): void {
  // A send fails only if the parent has left, and then the link is being closed.
  process.send?.(message, undefined, undefined, () => undefined);
}

function sendFailure(error: unknown): void {
  const code = error instanceof LonghandError ? error.code : 'NO_DEVICE';
  send({ code, message: messageOf(error) });
}

const parentLeft = new Promise((resolve) => process.once('disconnect', resolve));
// Ctrl-C reaches the whole process group. The parent decides what it means.
process.on('SIGINT', () => undefined);

const address = JSON.parse(process.argv[2] ?? '') as RelayedAddress;
const events: LinkEvents = { data: send, lost: sendFailure };
const link = await (
  address.kind === 'serial'
    ? openSerialLink(address.path, address.baud, events)
    : openUsbLink(address, events)
).catch(sendFailure);

if (link) {
  process.on('message', (bytes: Uint8Array) => {
    link.write(bytes);
  });
  const { name, bytesPerSecond, silenceAdvice } = link;
  send({ opened: { name, bytesPerSecond, silenceAdvice } });
}
if (process.connected) await parentLeft;
await link?.close();
process.exit();
