import type { Core } from './core.js';

/** When a stream's digits come. Cycles count from a frame's first beat, if the rest follow at once. */
export interface Timing {
  readonly length: number;
  /** It never has more digits than there have been beats, less `leastLag`. */
  readonly leastLag: number;
  /** Unless operands cancel, it has j digits once there have been j + lag beats. */
  readonly lag: number;
  /** The earliest and the latest cycle of its first digit. */
  readonly earliest: number;
  readonly latest: number;
  /** Its initiation interval: its later digits are at most this many cycles apart. */
  readonly pace: number;
}

export function beatTiming(length: number): Timing {
  return { length, leastLag: 0, lag: 0, earliest: 0, latest: 0, pace: 1 };
}

export const lastDigitBy = ({ latest, pace, length }: Timing): number =>
  latest + pace * (length - 1);

export interface JoinConfig {
  readonly steps: number;
  /** The operator's initiation interval. Default 1. */
  readonly pace?: number;
  /** Cycles from the operands' first digits to the first step. */
  readonly wait?: number;
  /** It may hold an operand back for any number of steps. */
  readonly shifts?: boolean;
}

/** The timing of lh_operand_join's steps, and the depth that each operand's queue needs. */
export function joinTiming(
  operands: readonly Timing[],
  { steps, pace = 1, wait = 0, shifts = false }: JoinConfig,
): { timing: Timing; depths: number[] } {
  const most = (key: keyof Timing): number => Math.max(...operands.map((operand) => operand[key]));
  const start = most('latest') + wait;
  const interval = Math.max(pace, most('pace'));
  const depths = operands.map(({ length, leastLag }) => {
    const waiting = shifts || interval > 1 ? length : Math.min(length, start - leastLag);
    return waiting <= 0 ? 0 : 2 ** Math.max(1, Math.ceil(Math.log2(waiting)));
  });
  const timing = {
    length: steps,
    leastLag: Math.min(...operands.map(({ leastLag }) => leastLag)) - Number(shifts),
    lag: most('lag'),
    earliest: most('earliest') + wait + 1,
    latest: start + 1,
    pace: interval,
  };
  return { timing, depths };
}

export function coreTiming(steps: Timing, { lag, pace, pipeline }: Core): Timing {
  return {
    length: steps.length - lag,
    leastLag: steps.leastLag + lag,
    lag: steps.lag + lag,
    earliest: steps.earliest + pace * lag + pipeline,
    latest: steps.latest + steps.pace * lag + pipeline,
    pace: steps.pace,
  };
}

/** A normaliser lets `usual` digits go by before its first, or `most` when operands cancel. */
export function normaliserTiming(
  input: Timing,
  length: number,
  usual: number,
  most: number,
): Timing {
  return {
    ...input,
    length,
    lag: input.lag + usual,
    earliest: input.earliest + 1,
    latest: input.latest + input.pace * most + 1,
  };
}
