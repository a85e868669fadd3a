/** One iteration of a redundant recurrence. It turns by atan(2^-index), either way. */
export interface Iteration {
  readonly index: number;
  /** A correcting iteration: it follows the ordinary one of the same index. */
  readonly repeats: boolean;
  /** It may also leave the vector as it is. */
  readonly mayRest: boolean;
}

/** After this index a step's gain is lost in the last place, and its angle is 2^-index. */
export const lastHeadIndex = (iterations: number): number => Math.ceil(iterations / 2) + 1;

/** Every step of the head turns, so the gain is constant. Repeats mend its wrong guesses. */
export function constantFactorSchedule(iterations: number, repeatEvery: number): Iteration[] {
  const head = lastHeadIndex(iterations);
  return Array.from({ length: iterations }, (_, index) => {
    const step = { index, repeats: false, mayRest: index > head };
    const repeated = index === head || (index > 0 && index < head && index % repeatEvery === 0);
    return repeated ? [step, { index, repeats: true, mayRest: index === head }] : [step];
  }).flat();
}

export function variableFactorSchedule(iterations: number): Iteration[] {
  return Array.from({ length: iterations }, (_, index) => ({
    index,
    repeats: false,
    mayRest: index > 0,
  }));
}

/** The first step leaves a normalised vector at least this long. */
const SHORTEST_LENGTH = 0.7;

/**
 * The largest angle that the schedule can leave, when signs come from estimates with that many
 * fraction bits. Random cases almost never find a schedule that fails this.
 */
export function worstResidualAngle(schedule: readonly Iteration[], estimateBits: number): number {
  return schedule.reduce((bound, { index, repeats, mayRest }) => {
    const angle = Math.atan(2 ** -index);
    const blind = 2 ** -(index + Number(repeats) + estimateBits) / SHORTEST_LENGTH;
    const overshoot = mayRest || index === 0 ? 0 : Math.atan(blind);
    return Math.max(bound - angle, angle + overshoot);
  }, Math.PI / 2);
}
