import { readFileSync } from 'node:fs';

/**
 * A VCD's timescale, its signals' full names, and each moment in it with every signal's value then.
 * It takes only the two-state values that Verilator writes.
 */
export function readVcd(path) {
  const [head, body] = readFileSync(path, 'utf8').split('$enddefinitions $end');
  const scopes = [];
  const signals = [];
  for (const [, keyword, rest] of head.matchAll(/\$(scope|upscope|var)\s(.*?)\$end/g)) {
    const words = rest.trim().split(/\s+/);
    if (keyword === 'scope') scopes.push(words[1]);
    else if (keyword === 'upscope') scopes.pop();
    else signals.push({ code: words[2], name: [...scopes, words[3]].join('.') });
  }
  const values = new Map();
  const moments = body
    .split(/^#/m)
    .slice(1)
    .map((text) => {
      const [time, ...changes] = text.trim().split('\n');
      for (const change of changes) {
        const [, bits, code] = /^b(\d+) (.+)/.exec(change) ?? /^(\d)(.+)/.exec(change) ?? [];
        if (code) values.set(code, BigInt(`0b${bits}`));
      }
      const named = signals.map(({ code, name }) => [name, values.get(code)]);
      return { time: Number(time), values: Object.fromEntries(named) };
    });
  const [, timescale] = /\$timescale\s+(\S+)/.exec(head);
  return { timescale, names: signals.map(({ name }) => name), moments };
}
