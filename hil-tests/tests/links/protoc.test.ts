// A second client, written from docs/protocol.md alone. It shares no code with the driver:
// protoc encodes and decodes every message, and the framing is its own.
import { execFileSync } from 'node:child_process';
import { connect } from 'node:net';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT, startBoard } from '../support/command.js';

function protoc(action, input) {
  return execFileSync(join(ROOT, 'node_modules/.bin/protoc'), [action, 'longhand.proto'], {
    cwd: join(ROOT, 'protocol'),
    input,
  });
}

const quoted = (hex) => `"${hex.replace(/../g, '\\x$&')}"`;

function bytesField(text, name) {
  const literal = new RegExp(`^${name}: "(.*)"$`, 'm').exec(text)?.[1] ?? '';
  const named = { n: '\n', r: '\r', t: '\t' };
  const plain = literal.replace(/\\([0-7]{3}|.)/g, (_, code) =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (named[code] ?? code),
  );
  return Buffer.from(plain, 'latin1');
}

function frame(kind, sequence, ack, payload = []) {
  const body = Buffer.of(
    0x10 | kind,
    sequence >> 8,
    sequence,
    ack >> 8,
    ack,
    ...payload,
    0,
    0,
    0,
    0,
  );
  body.writeUInt32LE(crc32(body.subarray(0, -4)), body.length - 4);
  return Buffer.of(
    0xc0,
    ...[...body].flatMap((byte) => ({ 0xc0: [0xdb, 0xdc], 0xdb: [0xdb, 0xdd] })[byte] ?? [byte]),
    0xc0,
  );
}

async function* framesFrom(socket) {
  let text = '';
  for await (const chunk of socket) {
    const pieces = (text + chunk.toString('latin1')).split('\xc0');
    text = pieces.pop();
    for (const piece of pieces.filter(Boolean)) {
      const body = Buffer.from(
        piece.replaceAll('\xdb\xdc', '\xc0').replaceAll('\xdb\xdd', '\xdb'),
        'latin1',
      );
      expect(body.readUInt32LE(body.length - 4)).toBe(crc32(body.subarray(0, -4)));
      yield {
        kind: body[0] & 15,
        sequence: body.readUInt16BE(1),
        ack: body.readUInt16BE(3),
        payload: body.subarray(5, -4),
      };
    }
  }
}

function signedDigits(bytes, bits) {
  const binary = [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return (binary.match(new RegExp(`.{${bits}}`, 'g')) ?? []).map((field) =>
    BigInt.asIntN(bits, BigInt(`0b${field}`)),
  );
}

const valueOf = (digits) => digits.reduce((value, digit) => (value << 32n) + digit, 0n);

it('drives the board with protoc and the manual', async () => {
  const board = await startBoard(['--listen', '0']);
  const socket = connect(Number(new URL(board.address).port), '127.0.0.1');
  onTestFinished(() => (socket.destroy(), board.stop()));
  const frames = framesFrom(socket);
  const next = async () => (await frames.next()).value;
  let [sent, received] = [0, 0];

  async function reply() {
    const { kind, sequence, payload } = await next();
    expect([kind, sequence]).toEqual([10, received]);
    received += payload.length;
    return protoc('--decode=longhand.Reply', payload).toString();
  }

  async function job(text) {
    socket.write(frame(2, sent++, received, protoc('--encode=longhand.Request', text)));
    const digits = [];
    for (let answer = ''; !answer.includes('OUTCOME_DONE');) {
      answer = await reply();
      digits.push(...signedDigits(bytesField(answer, 'digits'), 33));
    }
    return digits;
  }

  socket.write(frame(2, 0, 0, [8, 0]));
  expect(await next()).toMatchObject({ kind: 13 });
  socket.write(frame(1, 0xc0db, 0x1234));
  expect(await next()).toMatchObject({ kind: 9, sequence: 0xc0db, ack: 0x1234 });
  const info = protoc(
    '--decode=longhand.DeviceInfo',
    bytesField(await reply(), 'device_info'),
  ).toString();
  expect(info).toMatch(/family: "vlp"\s+operand_bits: 32\s+result_bits: 33/);

  const product = await job(
    `operation: 1 x_length: 2 y_length: 1 precision: 3 x: ${quoted('c0dbffff00000160')} y: ${quoted('fffffffe')}`,
  );
  expect(valueOf(product)).toBe(0xc0dbffff00000160n * 0xfffffffen);

  const division = await job(
    `operation: 3 x_length: 2 y_length: 1 precision: 1 x: ${quoted('3000000000000064')} y: ${quoted('80000001')}`,
  );
  const [quotient, remainder] = [valueOf(division.slice(0, 1)), valueOf(division.slice(1))];
  expect(quotient * 0x80000001n + remainder).toBe(0x3000000000000064n);
  expect(remainder * remainder).toBeLessThan(0x80000001n ** 2n);

  const before = received;
  const root = await job(`operation: 5 x_length: 1 precision: 2 x: ${quoted('19000000')}`);
  expect([valueOf(root.slice(0, 2)), root[2]]).toEqual([0x5000000000000000n, 0n]);

  // A request out of order is missed; a sync then brings the unacknowledged reply again.
  socket.write(frame(2, sent + 1, received, [8, 0]));
  expect(await next()).toMatchObject({ kind: 12 });
  socket.write(frame(3, 77, before));
  expect(await next()).toMatchObject({ kind: 11, sequence: 77, ack: sent });
  expect(await next()).toMatchObject({ kind: 10, sequence: before });
});
