// A core's clocks and resets.
import { checkConfig, checkInteger, checkKnownKeys } from '../../../config-rules.js';
import type { CoreDescription, CoreReset } from './description.js';
import type { CorePlan, Domain, Ports } from './plan.js';
import { controlSignal, plainSignal, type Signal } from './signals.js';

/** The longest half period that lh_bench_divider makes. */
export const MAX_HALF = 15;
const MAX_RESET_CYCLES = 1000;
/** A reset has to cross into the other domain. */
const TWO_CLOCK_RESET_CYCLES = 8;

export function clocksOf(
  { clock, reset, secondClock, handshake }: CoreDescription,
  { protocol, bus }: Ports,
): Pick<CorePlan, 'domains' | 'halves' | 'resetCycles'> {
  if (clock === undefined) {
    const isNeeded = handshake.kind !== 'combinational' || Boolean(reset ?? secondClock);
    checkConfig(!isNeeded, 'clock', "the name of the clock's port", clock);
    return { domains: [] };
  }
  const domains: Domain[] = [
    { clock: plainSignal('clock', clock), reset: resetOf(reset, ['port', 'activeLow', 'cycles']) },
  ];
  if (secondClock !== undefined) {
    checkKnownKeys('secondClock', secondClock, ['port', 'reset', 'ratio']);
    domains.push({
      clock: plainSignal("secondClock's port", secondClock.port),
      reset: resetOf(secondClock.reset, ['port', 'activeLow']),
    });
  }
  // A core that does one thing at a time often passes its start through a register with no reset.
  const usual = secondClock ? TWO_CLOCK_RESET_CYCLES : bus || protocol.kind === 'request' ? 2 : 1;
  const { cycles = usual } = typeof reset === 'object' ? reset : {};
  checkInteger("a reset's cycles", cycles, 1, MAX_RESET_CYCLES);
  return {
    domains,
    halves: secondClock?.ratio === undefined ? undefined : halvesOf(secondClock.ratio),
    resetCycles: domains.some((domain) => domain.reset) ? cycles : undefined,
  };
}

function resetOf(reset: CoreReset | string | undefined, keys: string[]): Signal | undefined {
  if (reset === undefined) return undefined;
  if (typeof reset === 'string') return controlSignal('reset', reset);
  checkKnownKeys('a reset', reset, keys);
  return { ...plainSignal("a reset's port", reset.port), inverted: Boolean(reset.activeLow) };
}

/** The shortest half periods that come nearest to the ratio. */
function halvesOf(ratio: number): [number, number] {
  const isSound = typeof ratio === 'number' && ratio >= 1 / MAX_HALF && ratio <= MAX_HALF;
  checkConfig(isSound, "secondClock's ratio", `from 1/${MAX_HALF} to ${MAX_HALF}`, ratio);
  const halves = Array.from({ length: MAX_HALF }, (_, index) => index + 1);
  const miss = ([first, second]: [number, number]): number =>
    Math.abs(Math.log(first / second / ratio));
  return halves
    .flatMap((first) => halves.map((second): [number, number] => [first, second]))
    .reduce((best, pair) => (miss(pair) < miss(best) ? pair : best));
}
