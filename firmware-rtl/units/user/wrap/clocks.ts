import { hasWord, likest, type Signal, type Unclaimed } from './signals.js';
import { noted } from './typescript.js';

const CLOCK = /[a-z]{0,3}(clk|clock)\d?|ck/;
const RESET = /(a|s|n|h|p|w|r|wr|rd|sys|async|sync)?(rst|reset)[nb]?\d?/;
const LOW_RESET = /n(rst|reset)|.*(rst|reset)[nb]|b|l|ni/;
/** The words that mark the side of a core from which data leaves. */
const OUTPUT_SIDE = /m|r|rd|read|out|output|dst|dest|tx|(r|rd|m|o)(clk|clock)/;

export interface Clocking {
  readonly clock?: Signal;
  readonly second?: Signal;
  /** Of the description. */
  readonly fields: Record<string, unknown>;
  /** Further clocks and resets, held idle. */
  readonly tie: Record<string, unknown>;
}

export function guessClocking(ports: Unclaimed): Clocking {
  const [clock, second, ...spareClocks] = ports
    .flags('input', CLOCK)
    .filter((signal) => !hasWord(signal, /en|enable|sel|gate/))
    .toSorted((a, b) => Number(hasWord(a, OUTPUT_SIDE)) - Number(hasWord(b, OUTPUT_SIDE)))
    .map((signal) => ports.claim(signal));
  if (!clock) return { fields: {}, tie: {} };

  const isLow = (reset: Signal): boolean => reset.isActiveLow || hasWord(reset, LOW_RESET);
  const resetOf = (domain: Signal): object | undefined => {
    const resets = ports.flags('input', RESET).toSorted((a, b) => a.words.length - b.words.length);
    const reset = ports.claim(likest(domain, resets, (each) => each));
    return reset && { port: reset.name, activeLow: isLow(reset) || undefined };
  };
  const fields = {
    clock: clock.name,
    reset: resetOf(clock),
    secondClock: second && { port: second.name, reset: resetOf(second) },
  };
  const idle = [
    ...spareClocks.map(({ name }) => [name, noted(0, 'Only two clocks can run.')] as const),
    ...ports
      .flags('input', RESET)
      .map((reset) => [ports.claim(reset).name, Number(isLow(reset))] as const),
  ];
  return { clock, second, fields, tie: Object.fromEntries(idle) };
}
