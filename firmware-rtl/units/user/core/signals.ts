import { checkConfig } from '../../../config-rules.js';

/** A port of a core, or some of its bits, as a description names it. */
export interface Signal {
  /** As it was written, for messages. */
  readonly text: string;
  readonly port: string;
  /** Counted from the port's lowest bit. */
  readonly slice?: { readonly high: number; readonly low: number };
  readonly inverted: boolean;
}

const FORM = /^(!?)([A-Za-z_][\w$]*)(?:\[(\d{1,6})(?::(\d{1,6}))?\])?$/;

/** A handshake's signal, which may be inverted. `role` is its key, for messages. */
export function controlSignal(role: string, text: unknown): Signal {
  const [, not, port, high, low = high] = (typeof text === 'string' && FORM.exec(text)) || [];
  const rule = 'the name of a port, or some of its bits, as in "data" or "data[7:0]"';
  checkConfig(
    port !== undefined && !(Number(high) < Number(low)),
    role,
    rule,
    JSON.stringify(text),
  );
  const slice = high === undefined ? undefined : { high: Number(high), low: Number(low) };
  return { text: text as string, port: port as string, slice, inverted: not === '!' };
}

export function optionalSignal(role: string, text: unknown): Signal | undefined {
  return text === undefined ? undefined : controlSignal(role, text);
}

export function plainSignal(role: string, text: unknown): Signal {
  const signal = controlSignal(role, text);
  checkConfig(!signal.inverted, role, 'written with no "!"', JSON.stringify(text));
  return signal;
}
