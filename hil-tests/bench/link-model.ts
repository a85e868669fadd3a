import type { BoardHardware } from '../../firmware-rtl/boards/board.js';
import { engineOf, type Plan } from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import { scheduleOf } from '../../firmware-rtl/units/vlp/engine/schedule.js';
import { CHUNK_BYTES, operandChunkDigits } from '../../host/connection/unit-queue.js';
import { UART_BITS_PER_BYTE } from '../../host/link/link.js';
import { fieldBits } from '../../protocol/digits.js';
import type { UnitInfo } from '../../protocol/unit-info.js';

export interface LinkModel {
  readonly name: 'usb' | 'uart';
  readonly bytesPerSecond: number;
  readonly roundTripMicroseconds: number;
}

/** An FTDI chip holds a short reply back for this long, with the timer as the driver sets it. */
const LATENCY_TIMER_US = 2000;

/** A round trip also takes one USB frame each way: 125 µs at high speed, 1 ms at full speed. */
export function linkModelOf({ link }: BoardHardware): LinkModel {
  return link.kind === 'fifo'
    ? { name: 'usb', bytesPerSecond: 35e6, roundTripMicroseconds: 250 + LATENCY_TIMER_US }
    : {
        name: 'uart',
        bytesPerSecond: link.baud / UART_BITS_PER_BYTE,
        roundTripMicroseconds: 2000 + LATENCY_TIMER_US,
      };
}

/** What crosses the link for some calls that are made together. */
export interface Traffic {
  readonly unit: UnitInfo;
  readonly bytesSent: number;
  readonly bytesReceived: number;
  /** The job's plan, if the traffic is one VLP job rather than a program. */
  readonly plan?: Plan<unknown>;
}

/** The time from the first byte out to the last byte back, for work of `cycles` on the device. */
export function elapsedMicroseconds(
  traffic: Traffic,
  cycles: number,
  clockHz: number,
  link: LinkModel,
): number {
  const { unit, bytesSent, bytesReceived, plan } = traffic;
  const timing = {
    cycle: 1e6 / clockHz,
    byte: 1e6 / link.bytesPerSecond,
    roundTrip: link.roundTripMicroseconds,
  };
  if (plan) return streamedJob(plan, traffic, timing);
  // A program's inputs, work and outputs follow one another. Each full queue waits for credit.
  const roundTrips = Math.ceil(bytesSent / ((unit.operandDepth * unit.operandBits) / 8));
  return (
    roundTrips * timing.roundTrip +
    (bytesSent + bytesReceived) * timing.byte +
    (cycles + SHELL_CYCLES) * timing.cycle
  );
}

/** The shell's latency: from a request's last byte to the unit, plus from the unit to a reply. */
const SHELL_CYCLES = 70;
/** A reply's delimiters, header, fields and CRC. */
const REPLY_BYTES = 22;
/** How long the device lets a reply fill. */
const LINGER_CYCLES = 512;

/** Follows a job frame by frame, since its operands, its steps and its result all overlap. */
function streamedJob(
  plan: Plan<unknown>,
  { unit, bytesSent }: Traffic,
  { cycle, byte, roundTrip }: Record<'cycle' | 'byte' | 'roundTrip', number>,
): number {
  const chunk = operandChunkDigits(unit);
  const digitTime = (byte * bytesSent) / (plan.x.length + plan.y.length);
  const stepEnds: number[] = [];
  let [arrived, now] = [0, 0];
  for (const [step, { cycles }] of scheduleOf(plan, engineOf(unit)).entries()) {
    const digits = [plan.x, plan.y].map(({ length }) =>
      Math.max(0, Math.min(chunk, length - step)),
    );
    if (step % chunk === 0 && digits.some(Boolean)) {
      const taken = stepEnds[step + chunk - unit.operandDepth - 1];
      const credited = taken === undefined ? 0 : taken + roundTrip;
      arrived = Math.max(arrived, credited) + digitTime * digits.reduce((sum, each) => sum + each);
    }
    stepEnds.push((now = Math.max(now, arrived) + cycles * cycle));
  }

  // A step gives a digit, except that a root's remainder is only its sign, at the very end.
  const count = plan.resultLengths.reduce((sum, length) => sum + length);
  const readyAt = (digit: number): number => (digit < count - 1 ? (stepEnds[digit] ?? now) : now);
  const digitBytes = fieldBits(unit.resultBits) / 8;
  const max = Math.min(Math.floor(CHUNK_BYTES / digitBytes), unit.operandDepth / 2);
  let lineFree = 0;
  for (let sent = 0; sent < count;) {
    const full = readyAt(Math.min(sent + max, count) - 1);
    const start = Math.max(lineFree, Math.min(full, readyAt(sent) + LINGER_CYCLES * cycle));
    let digits = 1;
    while (digits < max && sent + digits < count && readyAt(sent + digits) <= start) digits++;
    // The reply is written to memory, a byte a cycle, before it leaves.
    const bytes = REPLY_BYTES + digits * digitBytes;
    lineFree = Math.max(lineFree, full <= start ? full + bytes * cycle : start) + bytes * byte;
    sent += digits;
  }
  return lineFree + SHELL_CYCLES * cycle + roundTrip;
}
