// Guesses how a core takes its inputs and gives its outputs, from the names of its ports.
import type { Clocking } from './clocks.js';
import { hasWord, levelOf, likest, type Signal, type Unclaimed } from './signals.js';
import { noted } from './typescript.js';

const VALID = /(?!invalid)[a-z]{0,3}(valid|vld)|v|val|dv|stb|strobe/;
const READY = /[a-z]{0,3}(ready|rdy)|ack|yumi/;
const START = /start|go|begin|launch|trigger|req|init/;
const DONE = /done|finish(ed)?|completed?/;
const BUSY = /busy/;
const ENABLE = /ce|en|ena|enable|clken/;
const PUSH = /push|wr|we|wen|wren|write|winc|enq/;
const POP = /pop|rd|re|ren|rden|read|rinc|deq/;
/** Outputs that tell of the core's state, which no reference can give from one input. */
const STATUS = /busy|idle|wait|[wr]?(full|empty|depth)|usage|level|almost/;
const NO_READY =
  "With no ready, it must take an input in any cycle. If it cannot, the kind is 'start-done'.";

export interface Guess {
  readonly handshake: unknown;
  /** The ports that carry values. */
  readonly data: readonly Signal[];
  readonly packets?: readonly Signal[];
  /** Inputs that are held active. */
  readonly enables?: readonly Signal[];
}

interface Channel {
  /** Its direction is that of the channel's data. */
  readonly valid: Signal;
  readonly fields: Record<string, unknown>;
  readonly note?: string;
}

export function guessHandshake(ports: Unclaimed, clocking: Clocking): Guess {
  if (!clocking.clock) return { handshake: { kind: 'combinational' }, data: claimData(ports) };
  const streams = validReady(ports, clocking);
  if (streams) return streams;
  const handshake = startDone(ports) ?? pipeline(ports);
  return { handshake, data: claimData(ports) };
}

function claimData(ports: Unclaimed): Signal[] {
  const outputs = ports.all('output');
  const values = outputs.filter((signal) => !hasWord(signal, STATUS));
  const data = [...ports.all('input'), ...(values.length > 0 ? values : outputs)];
  return data.map((signal) => ports.claim(signal));
}

function startDone(ports: Unclaimed): unknown {
  const first = (direction: Signal['direction'], word: RegExp): Signal | undefined =>
    ports.flags(direction, word)[0];
  const [pulse, validIn] = [first('input', START), first('input', VALID)];
  const [named, validOut] = [first('output', DONE), first('output', VALID)];
  const [ready, busy] = [first('output', READY), first('output', BUSY)];
  if (!pulse && validIn && validOut && !busy) return undefined;
  const start = pulse ?? validIn ?? first('input', ENABLE);
  const done = named ?? validOut ?? ready ?? busy;
  if (!start || !done) return undefined;

  const idle = [ready, busy].find((signal) => signal && signal !== done);
  for (const signal of [start, done, idle]) ports.claim(signal);
  const holdStart = !pulse && !busy;
  const doubts = [
    !named && `${levelOf(done, done === busy)} is taken to mean that the result is there.`,
    holdStart && `${start.name} is taken to stay high until then.`,
  ];
  const handshake = {
    kind: 'start-done',
    start: levelOf(start),
    done: levelOf(done, done === busy),
    ready: idle && levelOf(idle, idle === busy),
    holdStart: holdStart || undefined,
  };
  return noted(handshake, doubts.filter(Boolean).join(' '));
}

function pipeline(ports: Unclaimed): unknown {
  const validOut = ports.flags('input', VALID).length > 0 && ports.claimFlag('output', VALID);
  const validIn = ports.claimFlag('input', VALID);
  const enable = ports.claimFlag('input', ENABLE);
  const stall = enable ? undefined : ports.claimFlag('input', /stall|hold/);
  const handshake = {
    kind: 'pipeline',
    latency: validOut ? undefined : 1,
    validIn: validIn && levelOf(validIn),
    validOut: validOut ? levelOf(validOut) : undefined,
    enable: enable ? levelOf(enable) : stall && levelOf(stall, true),
  };
  const doubt = validOut
    ? "If it takes one input at a time, the kind is 'start-done'."
    : 'The latency is a guess: count the registers from an input to its output.';
  return noted(handshake, doubt);
}

function validReady(ports: Unclaimed, { second }: Clocking): Guess | undefined {
  const channels = streamChannels(ports) ?? fifoChannels(ports);
  if (!channels) return undefined;
  const enables = ports.flags('input', ENABLE).map((signal) => ports.claim(signal));
  const channelOf = (signal: Signal): Channel | undefined => {
    const alike = channels.filter(({ valid }) => valid.direction === signal.direction);
    return likest(signal, alike, ({ valid }) => valid);
  };
  const outputs = ports.all('output').filter((signal) => !hasWord(signal, STATUS));
  const loose = [...ports.all('input'), ...outputs];
  const data: Signal[] = [];
  const packets: Signal[] = [];

  const described = channels.map((channel) => {
    const own = loose.filter((signal) => channelOf(signal) === channel);
    const last = own.find((signal) => signal.bits === 1 && hasWord(signal, /t?last|eop/));
    const [widest] = own.toSorted((a, b) => b.bits - a.bits);
    const payload = own.find((signal) => hasWord(signal, /t?data/)) ?? widest;
    const isPacket = last && payload && payload.bits % 8 === 0;
    const bytesPerBeat = isPacket ? payload.bits / 8 : 1;
    const keep = own.find((signal) => signal.bits === bytesPerBeat && hasWord(signal, /t?keep/));
    const carried = isPacket ? [payload] : own;
    for (const signal of isPacket ? [payload, last, keep] : own) ports.claim(signal);
    (isPacket ? packets : data).push(...carried);
    const clock = channel.valid.direction === 'output' ? second?.name : undefined;
    const fields = {
      ...channel.fields,
      ports: carried.map(({ name }) => name),
      ...(isPacket && { last: levelOf(last), keep: keep?.name }),
      bytesPerBeat: bytesPerBeat > 1 ? bytesPerBeat : undefined,
      clock,
    };
    return noted(fields, channel.note ?? (clock && 'Its clock is a guess.'));
  });
  return { handshake: { kind: 'valid-ready', channels: described }, data, packets, enables };
}

function streamChannels(ports: Unclaimed): Channel[] | undefined {
  const [validsIn, validsOut] = [ports.flags('input', VALID), ports.flags('output', VALID)];
  const [readiesIn, readiesOut] = [ports.flags('input', READY), ports.flags('output', READY)];
  if (validsIn.length === 0 || validsOut.length === 0) return undefined;
  if (readiesIn.length + readiesOut.length === 0) return undefined;
  // A port such as `ready_and_v` has the words of both.
  const valids = [...validsIn, ...validsOut].filter((signal) => !hasWord(signal, READY));
  return valids.map((valid) => {
    const readies = ports.flags(valid.direction === 'input' ? 'output' : 'input', READY);
    const rivals = valids.filter(({ direction }) => direction === valid.direction);
    const own = readies.filter((signal) => likest(signal, rivals, (each) => each) === valid);
    const ready = ports.claim(likest(ports.claim(valid), own, (each) => each));
    const readyAfterValid = (ready?.direction === 'input' && hasWord(ready, /yumi/)) || undefined;
    return {
      valid,
      fields: { valid: levelOf(valid), ready: ready && levelOf(ready), readyAfterValid },
      note: ready || valid.direction === 'output' ? undefined : NO_READY,
    };
  });
}

function fifoChannels(ports: Unclaimed): Channel[] | undefined {
  const exact = (word: RegExp): Signal | undefined =>
    ports.flags('output', word).find((signal) => !hasWord(signal, /almost|alm|prog|half/));
  const [[push], [pop]] = [ports.flags('input', PUSH), ports.flags('input', POP)];
  const [full, empty] = [exact(/w?full/), exact(/r?empty/)];
  if (!push || !pop || !full || !empty) return undefined;
  for (const signal of [push, pop, full, empty]) ports.claim(signal);
  return [
    {
      valid: push,
      fields: { valid: levelOf(push), ready: levelOf(full, true), validAfterReady: true },
    },
    {
      valid: empty,
      fields: { valid: levelOf(empty, true), ready: levelOf(pop), readyAfterValid: true },
      note: `The FIFO must show a word before ${pop.name} takes it.`,
    },
  ];
}
