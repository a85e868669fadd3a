import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { withDeadline } from '../../protocol/deadline.js';
import { encodeFrame, FrameKind, PROTOCOL_VERSION } from '../../protocol/frames.js';
import { Request, type RequestFields } from '../../protocol/messages.js';

const DEADLINE_MS = 60_000;

/** Runs an emulator that is built for profiling on one request, until the design is at rest. */
export async function train(executable: string, request: RequestFields): Promise<void> {
  const frame = (kind: number, payload: Uint8Array): Buffer =>
    encodeFrame({ version: PROTOCOL_VERSION, kind, sequence: 0, ack: 0, payload });
  const child = spawn(executable, ['--once'], { stdio: ['pipe', 'pipe', 'ignore', 'pipe'] });
  child.stdout?.resume();
  child.stdin?.on('error', () => undefined);
  child.stdin?.write(
    Buffer.concat([
      frame(FrameKind.Open, new Uint8Array(0)),
      frame(FrameKind.Request, Request.encode(request).finish()),
    ]),
  );
  try {
    await withDeadline(once(child, 'exit'), DEADLINE_MS, "the emulator's training run did not end");
  } finally {
    child.kill('SIGKILL');
    for (const pipe of child.stdio) pipe?.destroy();
  }
}
