import { LonghandError } from '../../protocol/errors.js';

export type Address =
  | {
      readonly kind: 'sim';
      readonly pins: 'dma' | 'uart';
      readonly preset: string;
      readonly baud?: number;
    }
  | { readonly kind: 'serial'; readonly path: string; readonly baud: number };

/** The top rate of the FT231X on a ULX3S. */
const DEFAULT_BAUD = 3_000_000;

const FORMS = 'sim, sim:uart or serial:PATH?baud=N';

export function defaultAddress(): string {
  return process.env.LONGHAND_DEVICE?.trim() || 'sim';
}

export function parseAddress(text: string): Address {
  const refuse = (why: string): never => {
    throw new LonghandError(
      'INVALID_ADDRESS',
      `bad device address ${JSON.stringify(text)}: ${why}`,
    );
  };
  const [, target = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(text) ?? [];
  const settings = new URLSearchParams(query);
  const allow = (...names: string[]): void => {
    for (const name of settings.keys()) {
      if (!names.includes(name))
        refuse(`"${name}" is not a setting here; use ${names.join(' or ')}`);
    }
  };
  const baud = (): number | undefined => {
    const value = settings.get('baud');
    if (value === null) return undefined;
    return /^[1-9]\d{2,7}$/.test(value)
      ? Number(value)
      : refuse('baud must be a whole number from 100 to 99999999');
  };
  const preset = settings.get('preset') ?? 'default';

  if (target === 'sim') {
    allow('preset');
    return { kind: 'sim', pins: 'dma', preset };
  }
  if (target === 'sim:uart') {
    allow('preset', 'baud');
    return { kind: 'sim', pins: 'uart', preset, baud: baud() };
  }
  if (target.startsWith('serial:')) {
    allow('baud');
    const path = target.slice('serial:'.length) || refuse('the path is missing');
    return { kind: 'serial', path, baud: baud() ?? DEFAULT_BAUD };
  }
  return refuse(/^(\/dev\/|COM\d)/.test(target) ? `write serial:${text}` : `use ${FORMS}`);
}
