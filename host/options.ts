import { LonghandError } from '../protocol/errors.js';

const refusal = (message: string): LonghandError => new LonghandError('INVALID_ARGUMENT', message);

/** A bare precision or signal in the place of the options would otherwise be ignored in silence. */
export function checkOptions(options: unknown): void {
  if (options === undefined) return;
  if (options instanceof AbortSignal) throw refusal('pass a signal as an option: { signal }');
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    const got = options === null ? 'null' : Array.isArray(options) ? 'an array' : typeof options;
    throw refusal(`the options must be an object, as in { name: value }; got ${got}`);
  }
  const { signal, log, onChoice } = options as Record<string, unknown>;
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw refusal('signal must be an AbortSignal');
  checkCallback('log', log);
  checkCallback('onChoice', onChoice);
}

function checkCallback(name: string, callback: unknown): void {
  if (callback !== undefined && typeof callback !== 'function')
    throw refusal(`${name} must be a function; got ${typeof callback}`);
}
