import type { Core } from './core.js';

/** When a stream's digits come. Cycles count from a frame's first beat, if the rest follow at once. */
export interface Timing {
  readonly length: number;
  /** It never has more digits than there have been beats, less `minLag`. */
  readonly minLag: number;
  /** Unless operands cancel, it has j digits once there have been j + lag beats. */
  readonly lag: number;
  /** The earliest and the latest cycle of its first digit. */
  readonly earliest: number;
  readonly latest: number;
  /** Its initiation interval: its later digits are at most this many cycles apart. */
  readonly interval: number;
}

export function beatTiming(length: number): Timing {
  return { length, minLag: 0, lag: 0, earliest: 0, latest: 0, interval: 1 };
}

export const lastDigitBy = ({ latest, interval, length }: Timing): number =>
  latest + interval * (length - 1);

export interface JoinConfig {
  readonly steps: number;
  /** The operator's initiation interval. Default 1. */
  readonly interval?: number;
  /** Cycles from the operands' first digits to the first step. */
  readonly wait?: number;
  /** It may hold an operand back for any number of steps. */
  readonly shifts?: boolean;
}

/** The timing of lh_operand_join's steps, and the depth that each operand's queue needs. */
export function joinTiming(
  operands: readonly Timing[],
  { steps, interval = 1, wait = 0, shifts = false }: JoinConfig,
): { timing: Timing; depths: number[] } {
  const max = (key: keyof Timing): number => Math.max(...operands.map((operand) => operand[key]));
  const start = max('latest') + wait;
  const slowest = Math.max(interval, max('interval'));
  const depths = operands.map(({ length, minLag }) => {
    const waiting = shifts || slowest > 1 ? length : Math.min(length, start - minLag);
    return waiting <= 0 ? 0 : 2 ** Math.max(1, Math.ceil(Math.log2(waiting)));
  });
  const timing = {
    length: steps,
    minLag: Math.min(...operands.map(({ minLag }) => minLag)) - Number(shifts),
    lag: max('lag'),
    earliest: max('earliest') + wait + 1,
    latest: start + 1,
    interval: slowest,
  };
  return { timing, depths };
}

export function coreTiming(steps: Timing, { warmUpSteps, interval, pipeline }: Core): Timing {
  return {
    length: steps.length - warmUpSteps,
    minLag: steps.minLag + warmUpSteps,
    lag: steps.lag + warmUpSteps,
    earliest: steps.earliest + interval * warmUpSteps + pipeline,
    latest: steps.latest + steps.interval * warmUpSteps + pipeline,
    interval: steps.interval,
  };
}

/** A normaliser lets `usual` digits go by before its first, or `max` when operands cancel. */
export function normaliserTiming(
  input: Timing,
  length: number,
  usual: number,
  max: number,
): Timing {
  return {
    ...input,
    length,
    lag: input.lag + usual,
    earliest: input.earliest + 1,
    latest: input.latest + input.interval * max + 1,
  };
}
