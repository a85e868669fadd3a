import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodeFrame, FrameParser, MAX_PAYLOAD_BYTES } from './frames.js';

const byte = fc.oneof(fc.constantFrom(0xc0, 0xdb, 0xdc, 0xdd), fc.nat(255));
const frame = fc.record(
  {
    version: fc.nat(15),
    kind: fc.nat(15),
    sequence: fc.nat(0xffff),
    ack: fc.nat(0xffff),
    payload: fc.array(byte).map((bytes) => Buffer.from(bytes)),
  },
  { noNullPrototype: true },
);

it('lays a frame out as the manual says', () => {
  const wire = encodeFrame({
    version: 1,
    kind: 2,
    sequence: 0x00c0,
    ack: 0x0304,
    payload: Uint8Array.of(0xdb),
  });
  expect(wire.toString('hex')).toBe('c01200dbdc0304dbdd349cbafec0');
});

it('finds every frame, however the bytes are cut and whatever came before', () => {
  fc.assert(
    fc.property(
      fc.array(byte),
      fc.array(frame),
      fc.integer({ min: 1, max: 50 }),
      (junk, frames, step) => {
        const wire = Buffer.concat([Buffer.from(junk), ...frames.map(encodeFrame)]);
        const parser = new FrameParser();
        const found = [];
        for (let start = 0; start < wire.length; start += step)
          found.push(...parser.push(wire.subarray(start, start + step)));
        expect(found.filter((each) => each !== 'damaged')).toEqual(frames);
      },
    ),
    { numRuns: 500 },
  );
});

it('passes no frame with a flipped bit', () => {
  fc.assert(
    fc.property(frame, fc.nat(), (sound, place) => {
      const wire = encodeFrame(sound);
      wire[1 + ((place >> 3) % (wire.length - 2))] ^= 1 << (place & 7);
      expect(new Set(new FrameParser().push(wire))).toEqual(new Set(['damaged']));
    }),
    { numRuns: 500 },
  );
});

it('takes the longest payload, drops a longer one, and carries on', () => {
  const sized = (size) => ({
    version: 1,
    kind: 2,
    sequence: 0,
    ack: 0,
    payload: Buffer.alloc(size, 1),
  });
  const sizes = [MAX_PAYLOAD_BYTES, MAX_PAYLOAD_BYTES + 1, 1_000_000, 3];
  const found = new FrameParser().push(
    Buffer.concat(sizes.map((size) => encodeFrame(sized(size)))),
  );
  expect(found).toEqual([sized(MAX_PAYLOAD_BYTES), 'damaged', 'damaged', sized(3)]);
});
