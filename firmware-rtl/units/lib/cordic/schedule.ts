/** One iteration of a redundant recurrence: a microrotation by sigma * atan(2^-index). */
export interface Iteration {
  readonly index: number;
  /** A correcting iteration follows the ordinary one of the same index. */
  readonly isCorrecting: boolean;
  /** Whether sigma is in {-1, 0, 1}, rather than in {-1, 1}. */
  readonly allowsZero: boolean;
}

/**
 * The head is the iterations up to this index, and the tail is the rest. In the tail, to the last
 * place, an iteration's scale factor is 1 and its angle is 2^-index.
 */
export const lastHeadIndex = (iterations: number): number => Math.ceil(iterations / 2) + 1;

/** Sigma is never 0 in the head, so the scale factor is constant. Repeats correct wrong signs. */
export function constantFactorSchedule(iterations: number, repeatEvery: number): Iteration[] {
  const head = lastHeadIndex(iterations);
  return Array.from({ length: iterations }, (_, index) => {
    const step = { index, isCorrecting: false, allowsZero: index > head };
    const repeated = index === head || (index > 0 && index < head && index % repeatEvery === 0);
    return repeated ? [step, { index, isCorrecting: true, allowsZero: index === head }] : [step];
  }).flat();
}

export function variableFactorSchedule(iterations: number): Iteration[] {
  return Array.from({ length: iterations }, (_, index) => ({
    index,
    isCorrecting: false,
    allowsZero: index > 0,
  }));
}

/** The first iteration leaves a normalised vector at least this long: sqrt(2) / 2, rounded down. */
const MIN_LENGTH = 0.7;

/**
 * The largest angle that the schedule can leave, when signs come from estimates with that many
 * fraction bits. Random cases almost never find a schedule that fails this.
 */
export function worstResidualAngle(schedule: readonly Iteration[], estimateBits: number): number {
  return schedule.reduce((bound, { index, isCorrecting, allowsZero }) => {
    const angle = Math.atan(2 ** -index);
    const estimateError = 2 ** -(index + Number(isCorrecting) + estimateBits) / MIN_LENGTH;
    const overshoot = allowsZero || index === 0 ? 0 : Math.atan(estimateError);
    return Math.max(bound - angle, angle + overshoot);
  }, Math.PI / 2);
}
