// Reads a port's name as words, so that one guess serves every naming style.
import type { FoundPort } from '../ports.js';

export interface Signal extends FoundPort {
  /** In lower case, without the marks of its direction. */
  readonly words: readonly string[];
  readonly isActiveLow: boolean;
}

/** The PULP style: a letter for the kind of signal, B if it is active low, and the direction. */
const PULP_SUFFIX = /_[CRSDT](B?)[IO]$/;

export function signalOf(port: FoundPort): Signal {
  const words = port.name
    .replace(PULP_SUFFIX, (_, low: string) => (low ? '_n' : ''))
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
  const [short, long] = port.direction === 'input' ? ['i', 'in'] : ['o', 'out'];
  const last = words.at(-1);
  if (words.length > 1 && (last === short || last === long)) words.pop();
  else if (words.length > 1 && last === `n${short}`) words.splice(-1, 1, 'n');
  else if (words.length > 1 && words[0] === short) words.shift();
  const isActiveLow = words.length > 1 && (words.at(-1) === 'n' || words[0] === 'n');
  return { ...port, words: words.filter((word) => !isActiveLow || word !== 'n'), isActiveLow };
}

/** Whether one of its words is all that `pattern` matches. */
export function hasWord({ words }: Signal, pattern: RegExp): boolean {
  const whole = new RegExp(`^(?:${pattern.source})$`);
  return words.some((word) => whole.test(word));
}

/** How many words two names start with alike. */
function sharedWords(one: Signal, other: Signal): number {
  const differs = one.words.findIndex((word, index) => word !== other.words[index]);
  return differs < 0 ? one.words.length : differs;
}

/** The one whose name is most like the signal's, and the first if none is. */
export function likest<T>(
  signal: Signal,
  choices: readonly T[],
  signalOfChoice: (choice: T) => Signal,
): T | undefined {
  const likeness = (choice: T): number => {
    const other = signalOfChoice(choice);
    const common = other.words.filter((word) => signal.words.includes(word)).length;
    const startsAlike = other.words[0]?.[0] === signal.words[0]?.[0];
    return 4 * sharedWords(signal, other) + 2 * common + Number(startsAlike);
  };
  return choices.toSorted((a, b) => likeness(b) - likeness(a))[0];
}

/** The ports that have no part yet. */
export class Unclaimed {
  #signals: Signal[];

  constructor(ports: readonly FoundPort[]) {
    this.#signals = ports.map(signalOf);
  }

  all(direction: Signal['direction']): Signal[] {
    return this.#signals.filter((signal) => signal.direction === direction);
  }

  /** The one-bit ports that have such a word. */
  flags(direction: Signal['direction'], word: RegExp): Signal[] {
    return this.all(direction).filter((signal) => signal.bits === 1 && hasWord(signal, word));
  }

  claim<T extends Signal | undefined>(signal: T): T {
    this.#signals = this.#signals.filter((each) => each !== signal);
    return signal;
  }

  claimFlag(direction: Signal['direction'], word: RegExp): Signal | undefined {
    return this.claim(this.flags(direction, word)[0]);
  }
}

/** How a description names a handshake signal. */
export function levelOf(signal: Signal, isInverted = false): string {
  return `${signal.isActiveLow === isInverted ? '' : '!'}${signal.name}`;
}
