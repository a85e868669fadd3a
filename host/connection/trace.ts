import { debuglog } from 'node:util';
import { FrameKind, type Frame } from '../../protocol/frames.js';

/** Writes to standard error under `NODE_DEBUG=longhand`. */
export const trace = debuglog('longhand');

const KIND_NAMES = new Map<number, string>(
  Object.entries(FrameKind).map(([name, kind]) => [kind, name]),
);

export const hexOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');

export function traceFrame(direction: 'sent' | 'received', frame: Frame | 'damaged'): void {
  if (!trace.enabled) return;
  if (frame === 'damaged') {
    trace('%s a damaged frame', direction);
    return;
  }
  const { kind, sequence, ack, payload } = frame;
  const contents = payload.length > 0 ? `, ${payload.length} bytes: ${hexOf(payload)}` : '';
  trace(
    '%s %s, sequence %d, ack %d%s',
    direction,
    KIND_NAMES.get(kind) ?? kind,
    sequence,
    ack,
    contents,
  );
}
