import { onTestFinished } from 'vitest';
import { namedPreset } from '../../../firmware-rtl/presets.js';
import { Channel } from '../../../host/connection/channel.js';
import { openEmulatorLink } from '../../../host/link/emulator.js';
import { Reply } from '../../../protocol/messages.js';
import { quiet } from './devices.js';

/** A sound channel to the real RTL, with no driver above it: the test writes the messages. */
export async function openRawChannel(preset = 'small') {
  const replies = [];
  let wake = () => {};
  let failure;
  let waiting = true;
  const channel = new Channel(
    {
      message: (payload) => wake(replies.push(Reply.decode(payload))),
      failed: (error) => wake((failure = error)),
      workMs: () => (waiting ? 0 : undefined),
    },
    5000,
  );
  onTestFinished(() => channel.close());

  /** Takes the replies up to the first that `isLast` picks. */
  async function repliesUntil(isLast) {
    waiting = true;
    while (!replies.some(isLast)) {
      if (failure) throw failure;
      await new Promise((resolve) => (wake = resolve));
    }
    waiting = false;
    return replies.splice(0, replies.findIndex(isLast) + 1);
  }

  await channel.connect((events) => openEmulatorLink(namedPreset(preset), events, { log: quiet }));
  await repliesUntil((reply) => reply.deviceInfo.length > 0);
  return { send: (payload) => channel.send(payload), repliesUntil };
}
