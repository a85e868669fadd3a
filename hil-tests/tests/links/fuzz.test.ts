import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodeFrame, FrameKind, FrameParser } from '../../../protocol/frames.js';
import { Fault, LoopbackOperation, Outcome, Request } from '../../../protocol/messages.js';
import { Random } from '../../../protocol/random.js';
import { wrongInBatch } from '../support/batch.js';
import { openTampered } from '../support/faults.js';
import { openRawChannel } from '../support/raw-client.js';

const LOOPBACK = 1;
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const echoOf = (x) =>
  Request.encode({
    unit: LOOPBACK,
    operation: LoopbackOperation.LOOPBACK_ECHO,
    xLength: x.length,
    x,
  }).finish();

async function echoed({ send, repliesUntil }, message) {
  send(message);
  const replies = await repliesUntil(
    (reply) => reply.outcome !== Outcome.OUTCOME_PENDING || reply.fault !== Fault.FAULT_NONE,
  );
  const { fault } = replies.at(-1);
  return fault ? Fault[fault] : Buffer.concat(replies.map((reply) => reply.digits)).toString('hex');
}

it("neither end's frame parser is wedged by random bytes or endless frames", async () => {
  const random = new Random('junk');
  const junk = () => [
    random.bytes(100_000),
    Buffer.alloc(300_000, 0x12),
    Buffer.alloc(1000, 0xdb),
    Buffer.alloc(1000, 0xc0),
  ];
  const { driver, wire } = await openTampered();
  for (const [index, bytes] of junk().entries()) {
    for (const direction of ['up', 'down']) {
      wire[direction] = (real) => {
        wire[direction] = (later) => later;
        return Buffer.concat([real.subarray(0, 9), bytes, real.subarray(9)]);
      };
    }
    expect(await wrongInBatch(driver, 30, index)).toEqual([]);
  }
});

it('the gateware serves a new client after any run of sound frames with nonsense in them', async () => {
  const random = new Random('nonsense');
  const frame = (kind, sequence, ack, payload) =>
    encodeFrame({ version: 1, kind, sequence, ack, payload });
  const field = () =>
    Buffer.of(
      (random.below(13) << 3) | [0, 0, 0, 2][random.below(4)],
      random.below(random.below(3) ? 5 : 256),
    );
  const message = () =>
    random.below(4)
      ? Buffer.concat(Array.from({ length: 1 + random.below(8) }, field))
      : random.bytes(1 + random.below(60));
  for (let round = 0; round < 10; round++) {
    const prelude = (link) => {
      link.write(frame(FrameKind.Open, 0, round, Buffer.alloc(0)));
      for (let sequence = 0; sequence < 500; sequence++) {
        const ack = random.below(random.below(2) ? 3000 : 65_536);
        link.write(frame(FrameKind.Request, sequence, ack, message()));
        if (random.below(10) === 0)
          link.write(frame(3 + random.below(13), sequence, ack, message()));
      }
    };
    const { driver } = await openTampered({ prelude });
    expect(await wrongInBatch(driver, 12)).toEqual([]);
    await driver.close();
  }
});

it('the decoder takes fields in any order, padded, split, repeated and unknown', async () => {
  const channel = await openRawChannel();
  const unknown = fc.constantFrom(
    '78 ffffffffffffffffff01',
    '61 0102030405060708',
    '6d 01020304',
    '72 02 3201',
    '7200',
    'b201 01 ee',
    '8880808001 05',
  );
  const known = ['0800 0801', '10 818000', '9800 03'];
  const parts = fc.array(unknown, { maxLength: 5 }).chain((extra) => {
    const all = [...known, ...extra, 'x', 'x'];
    return fc.shuffledSubarray(all, { minLength: all.length });
  });
  await fc.assert(
    fc.asyncProperty(parts, async (order) => {
      // Unlike a parser that keeps the last, the DMA engine joins a repeated operand field.
      const operand = ['32 01 aa', '32 8200 bbcc'];
      expect(
        await echoed(
          channel,
          hex(order.map((part) => (part === 'x' ? operand.shift() : part)).join('')),
        ),
      ).toBe('aabbcc');
    }),
    { numRuns: 200 },
  );
});

it.each([
  ['a field cut short', '0801 3205 0102', 'FAULT_MALFORMED'],
  ['a length of 4 GB', '0801 32 ffffffff0f 01', 'FAULT_MALFORMED'],
  ['a length that wraps to 1', '0801 32 818004 01', 'FAULT_MALFORMED'],
  ['an endless number', '78 ffffffffffffffffffffff01', 'FAULT_MALFORMED'],
  ['a tag with no value', '0801 10', 'FAULT_MALFORMED'],
  ['field 0', '0001', 'FAULT_MALFORMED'],
  ['a group', '0b0c', 'FAULT_MALFORMED'],
  ['a job of 2^20 digits', '0801 1001 18808040', 'FAULT_MALFORMED'],
  ['a job of 2^32 + 1 digits', '0801 1001 188180808010', 'FAULT_MALFORMED'],
  ['a unit that is not there', '0802 1001', 'FAULT_NO_SUCH_UNIT'],
  ['more digits than credit', `0801 32 8108 ${'11'.repeat(1025)}`, 'FAULT_OVERFLOW'],
  ['far more digits than credit', `0801 32 ffff03 ${'11'.repeat(65_535)}`, 'FAULT_OVERFLOW'],
  ['more filler than credit', '0801 48 8108', 'FAULT_OVERFLOW'],
])('the gateware discards %s, says why, and keeps nothing of it', async (_, message, fault) => {
  const channel = await openRawChannel();
  expect(await echoed(channel, hex(message))).toBe(fault);
  expect(await echoed(channel, echoOf(Buffer.alloc(1024, 0x5a)))).toBe('5a'.repeat(1024));
});

it('the gateware discards a job for which it has no room', async () => {
  const channel = await openRawChannel();
  const starved = Request.encode({ unit: LOOPBACK, operation: 1, xLength: 1 }).finish();
  // One runs and 64 wait.
  for (let count = 0; count < 65; count++) channel.send(starved);
  expect(await echoed(channel, starved)).toBe('FAULT_OVERFLOW');
  expect(await echoed(channel, Request.encode({ unit: LOOPBACK, x: hex('07') }).finish())).toBe(
    '07',
  );
});

it.each([
  ['bytes that are no message', 'ffffff'],
  ['a unit that is not there', '0809'],
  ['an outcome of no job', '0801 2001'],
  ['too many digits', `42 40 ${'00'.repeat(64)}`],
  ['too few digits', '2001'],
  ['a fault', '3801'],
])('the driver turns a reply with %s into a typed error', async (_, message) => {
  const seen = [];
  const { driver, wire } = await openTampered({ down: (bytes) => (seen.push(bytes), bytes) });
  const [greeting] = new FrameParser()
    .push(Buffer.concat(seen))
    .filter(({ kind }) => kind === FrameKind.Reply);
  wire.down = () =>
    encodeFrame({ ...greeting, sequence: greeting.payload.length, ack: 1, payload: hex(message) });
  await expect(driver.mul(6n, 7n)).rejects.toMatchObject({ code: 'PROTOCOL_ERROR' });
});
