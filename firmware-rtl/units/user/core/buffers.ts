// How wide a channel's beats are, and how many the bench holds.
import { checkConfig, checkPowerOfTwo } from '../../../config-rules.js';
import type { BufferedChannel, Channel, CorePlan, Ports } from './plan.js';
import { USUAL_MAX_PACKET_BYTES } from './value-types.js';

export const WORD_BITS = 16;

/** Four block RAMs of an ECP5. */
const USUAL_BUFFER_BITS = 65_536;
const USUAL_DEPTH = { min: 32, max: 4096 };
export const MIN_DEPTH = 4;
/** The bench counts beats in 16 bits. */
const MAX_DEPTH = 65_536;
const MAX_BEAT_BITS = 131_072;

export const wordsFor = (bits: number): number => Math.ceil(bits / WORD_BITS);

function bitsOf({ fields, packets }: Channel): number {
  const framing = packets ? 1 + (packets.keep ? packets.bytesPerBeat : 0) : 0;
  return fields.reduce((sum, { bits }) => sum + bits, framing);
}

/** The beats that a packet fills. With `keep`, a core may put just one byte in each of its own. */
export function beatsFor({ packets }: Channel, length: number, isSink: boolean): number {
  if (!packets) return 1;
  return isSink && packets.keep ? length + 1 : Math.ceil(length / packets.bytesPerBeat);
}

export function withBuffers(
  { sources, sinks }: Ports,
  bufferBeats: number | undefined,
): Pick<CorePlan, 'sources' | 'sinks' | 'bufferBeats'> {
  if (bufferBeats !== undefined) checkPowerOfTwo('bufferBeats', bufferBeats, MIN_DEPTH, MAX_DEPTH);
  const widest = Math.max(...[...sources, ...sinks].map(bitsOf));
  checkConfig(widest <= MAX_BEAT_BITS, 'a channel', `at most ${MAX_BEAT_BITS} bits wide`, widest);
  const fitting = 2 ** Math.floor(Math.log2(USUAL_BUFFER_BITS / widest));
  const usual = bufferBeats ?? Math.max(USUAL_DEPTH.min, Math.min(USUAL_DEPTH.max, fitting));

  const longest = ({ fields: [field] }: Channel, otherwise: number): number =>
    field?.type.kind === 'bytes' ? (field.type.most ?? Math.max(field.type.least, otherwise)) : 0;
  const longestInput = Math.max(...sources.map((each) => longest(each, USUAL_MAX_PACKET_BYTES)));
  // An encoder's packets, where their type sets no limit, may be about twice as long as its input's.
  const grown = Math.max(USUAL_MAX_PACKET_BYTES, 2 * longestInput) + 64;
  const buffered = (channel: Channel, isSink: boolean): BufferedChannel => {
    const length = longest(channel, isSink ? grown : USUAL_MAX_PACKET_BYTES);
    const needed = 2 ** Math.ceil(Math.log2(beatsFor(channel, length, isSink) + 1));
    return {
      ...channel,
      bits: bitsOf(channel),
      depth: Math.min(MAX_DEPTH, Math.max(usual, needed)),
    };
  };
  return {
    bufferBeats: usual,
    sources: sources.map((channel) => buffered(channel, false)),
    sinks: sinks.map((channel) => buffered(channel, true)),
  };
}

/** The plan of the same core, on a bench with other buffers. */
export function resized(plan: CorePlan, bufferBeats = plan.bufferBeats): CorePlan {
  return bufferBeats === plan.bufferBeats ? plan : { ...plan, ...withBuffers(plan, bufferBeats) };
}
