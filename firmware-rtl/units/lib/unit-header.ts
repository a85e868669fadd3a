// The opening comment of a unit behind lh_frame_port: its algorithm, its jobs' layout and its source.
import type { DigitSystem } from '../../../protocol/signed-digits.js';
import { fillLines } from '../../wrap-lines.js';
import type { FrameFormat } from './frame/format.js';
import type { FrameDesign } from './frame/rtl.js';

/** The sources of more than one unit. */
export const PAPERS = {
  mcIlhenny: 'McIlhenny, "Complex Number On-line Arithmetic for Reconfigurable Hardware"',
  tu: 'Tu, "On-line Arithmetic Algorithms for Efficient Implementation"',
  tenca: 'Tenca and Ercegovac, "Design of High-Radix Digit-Slices for On-Line Computations"',
};

export interface Header {
  /** What the unit computes, and how. Its line breaks are kept. */
  readonly algorithm: string;
  readonly system?: DigitSystem;
  /** The fields of each part of a job, highest first. */
  readonly parallel?: string;
  readonly beat?: string;
  readonly result?: string;
  readonly trailer?: string;
  readonly paper: string;
}

/** Breaks text at its spaces, into lines of at most 92 characters. */
export const wrapped = (text: string): string[] => fillLines(text.split(' '), 92);

function digitSet({ isComplex, radixBits }: DigitSystem): string {
  const [radix, max] = isComplex ? ['2j', 3] : [2 ** radixBits, 2 ** radixBits - 1];
  return `radix r = ${radix}, from -${max} to ${max}, as {sign, magnitude}; position k weighs r^-k`;
}

export function withHeader(
  format: FrameFormat,
  { algorithm, system, parallel, beat, result, trailer, paper }: Header,
  design: Omit<FrameDesign, 'purpose'>,
): FrameDesign {
  const { parallelBits, beatBits, frameBeats, digitBeats, firstPosition, trailerBits } = format;
  const positions = `positions ${firstPosition} to ${firstPosition + digitBeats - 1}`;
  const delay = (design.lag ?? 0) + 2 - firstPosition;
  const facts = [
    system && `Digits: ${digitSet(system)}`,
    parallel && `Parallel word (${parallelBits} bits): ${parallel}`,
    beat && `Beats (${frameBeats} a frame, of ${beatBits} bits): ${beat}`,
    result && `Result beats (${system ? positions : digitBeats}): ${result}`,
    trailer && `Trailer (${trailerBits} bits): ${trailer}`,
    design.lag !== undefined &&
      `On-line delay: ${delay}. The result digit at position k needs k + ${delay - 1} beats`,
    `Source: ${paper}`,
  ].flatMap((fact) => (fact ? wrapped(`- ${fact}.`).join('\n\t') : []));
  return { ...design, purpose: [algorithm, '', ...facts].join('\n') };
}
