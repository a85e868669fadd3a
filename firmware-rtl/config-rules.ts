import { LonghandError } from '../protocol/errors.js';
import { nearestName } from '../protocol/warnings.js';

export function checkConfig(holds: boolean, name: string, rule: string, value: unknown): void {
  if (!holds) {
    throw new LonghandError('INVALID_CONFIG', `${name} must be ${rule}; got ${String(value)}`);
  }
}

export function checkInteger(name: string, value: number, least: number, most: number): void {
  const holds = Number.isInteger(value) && value >= least && value <= most;
  checkConfig(holds, name, `a whole number from ${least} to ${most}`, value);
}

export function checkPowerOfTwo(name: string, value: number, least: number, most: number): void {
  const holds = Number.isInteger(Math.log2(value)) && value >= least && value <= most;
  checkConfig(holds, name, `a power of two from ${least} to ${most}`, value);
}

export function checkText(name: string, value: unknown, form: RegExp, rule: string): void {
  checkConfig(typeof value === 'string' && form.test(value), name, rule, JSON.stringify(value));
}

/** Names end up in Verilog source and in file names, so only plain ones pass. */
export function checkName(name: string, value: string): void {
  const rule = 'a lower-case letter followed by at most 31 lower-case letters, digits or "_"';
  checkText(name, value, /^[a-z][a-z0-9_]{0,31}$/, rule);
}

/** A misspelt key would otherwise leave its default in force without a word. */
export function checkKnownKeys(name: string, value: unknown, keys: readonly string[]): void {
  checkConfig(typeof value === 'object' && value !== null, name, 'an object', value);
  const stray = Object.keys(value as object).find((key) => !keys.includes(key));
  if (stray === undefined) return;
  const got = `${stray}${didYouMean(stray, keys)}`;
  checkConfig(false, `a key of ${name}`, `one of ${keys.join(', ')}`, got);
}

/** The end of a message about an unknown name. It is empty if no known name is near. */
export function didYouMean(name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? '' : `; did you mean "${nearest}"?`;
}
