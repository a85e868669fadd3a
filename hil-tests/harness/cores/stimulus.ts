// How harshly each burst is played.
import type { Pace, Stimulus } from '../../../firmware-rtl/units/user/core/burst.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import type { RandomWords } from '../../../protocol/random-words.js';

/** The paces that cost many cycles a beat are the rare ones. */
const PACE_ODDS = Object.entries({
  always: 14,
  mostly: 6,
  half: 6,
  seldom: 2,
  rarely: 1,
  'short spells': 5,
  'long spells': 3,
  'once full': 3,
} satisfies Record<Pace, number>).flatMap(([pace, odds]) => Array<Pace>(odds).fill(pace as Pace));

/** About how many times as long each pace makes a burst. One that fills the core must stay long. */
const SLOWDOWNS: Readonly<Record<Pace, number>> = {
  always: 1,
  mostly: 1,
  half: 2,
  seldom: 8,
  rarely: 32,
  'short spells': 2,
  'long spells': 2,
  'once full': 1,
};

const DRAINS = [16, 16, 16, 16, 64, 64, 64, 1024];
const HALVES = [1, 1, 1, 1, 2, 2, 3, 5, 7];

/** Stalls on every channel that can have them, each apart from the others. */
export function randomStalls(plan: CorePlan, random: RandomWords): Stimulus {
  const { sources, sinks, protocol, domains, halves } = plan;
  const pace = (): Pace => random.pick(PACE_ODDS);
  const hasEnable = protocol.kind === 'pipeline' && protocol.enable !== undefined;
  const hasReady = sinks.some(({ ready }) => ready);
  return {
    seed: random.word(),
    sourcePaces: sources.map(pace),
    sinkPaces: hasReady ? sinks.map(({ ready }) => (ready ? pace() : 'always')) : undefined,
    enablePace: hasEnable ? pace() : undefined,
    waitsForValid: (hasReady && random.below(6) === 0) || undefined,
    halves: domains.length > 1 && !halves ? [random.pick(HALVES), random.pick(HALVES)] : undefined,
  };
}

/** The stimulus of a generated burst, but for its resets. */
export function randomStimulus(plan: CorePlan, random: RandomWords): Stimulus {
  const stalls = randomStalls(plan, random);
  const { seed, halves } = stalls;
  return { ...(random.below(6) === 0 ? { seed, halves } : stalls), drain: random.pick(DRAINS) };
}

/** A reset within so many of the bench's cycles, if the core has one. */
export function randomReset(
  { resetCycles }: CorePlan,
  random: RandomWords,
  within: number,
): Stimulus['reset'] {
  if (resetCycles === undefined) return undefined;
  const cycles = resetCycles + random.pick([0, 0, 1, 7]);
  return { after: 1 + random.below(Math.ceil(within)), cycles };
}

/** About how many cycles the stalls leave between one beat and the next. */
export function slowdownOf({
  sourcePaces = [],
  sinkPaces = [],
  enablePace = 'always',
}: Stimulus): number {
  const slowest = Math.max(1, ...[...sourcePaces, ...sinkPaces].map((pace) => SLOWDOWNS[pace]));
  return slowest * SLOWDOWNS[enablePace];
}

/** What a burst did to the core, for a message. */
export function stimulusWords(plan: CorePlan, stimulus: Stimulus): string[] {
  const {
    sourcePaces = [],
    sinkPaces = [],
    enablePace = 'always',
    waitsForValid,
    halves,
  } = stimulus;
  const [first, second] = plan.domains.map(({ clock }) => clock.text);
  const stalled = (paces: readonly Pace[], index: number): boolean =>
    (paces[index] ?? 'always') !== 'always';
  const { protocol } = plan;
  const enable = protocol.kind === 'pipeline' ? protocol.enable?.text : undefined;
  return [
    ...plan.sources.flatMap(({ valid }, index) =>
      stalled(sourcePaces, index) ? `gaps ${valid ? `in ${valid.text}` : 'between inputs'}` : [],
    ),
    ...plan.sinks.flatMap(({ ready }, index) =>
      ready && (stalled(sinkPaces, index) || waitsForValid) ? `backpressure on ${ready.text}` : [],
    ),
    ...(enablePace === 'always' ? [] : [`${enable} dropping`]),
    ...(halves
      ? [`periods of ${2 * halves[0]} cycles for ${first} and ${2 * halves[1]} for ${second}`]
      : []),
  ];
}
