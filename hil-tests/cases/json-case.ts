import type { CaseFields } from './case-fields.js';

export const KEYS = ['op', 'args', 'expect', 'precision', 'rounding'];

/** Puts every bare number in quotes, so that JSON.parse cannot round it to a double. */
function quoteNumbers(json: string): string {
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    token.startsWith('"') ? token : `"${token}"`,
  );
}

/** JSON.parse would keep the last of two equal keys without a word. */
function checkKeysDiffer(json: string): void {
  const seen = new Set<string>();
  let depth = 0;
  for (const [token, text, colon] of json.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?|[{}]/g)) {
    depth += Number(token === '{') - Number(token === '}');
    const name = text?.trim().toLowerCase() ?? '';
    if (depth !== 1 || !colon || !KEYS.includes(name)) continue;
    if (seen.has(name)) throw new Error(`"${name}" appears twice`);
    seen.add(name);
  }
}

export function readJsonCase(text: string, ignore: (name: string) => void): CaseFields {
  // First as it is, so that a complaint is about what the user wrote.
  const plain: unknown = JSON.parse(text);
  if (typeof plain !== 'object' || plain === null || Array.isArray(plain)) {
    throw new Error('a case is a JSON object such as {"op": "mul", "args": ["6", "7"]}');
  }
  checkKeysDiffer(text);
  const fields = new Map<string, string[]>();
  for (const [key, value] of Object.entries(
    JSON.parse(quoteNumbers(text)) as Record<string, unknown>,
  )) {
    const name = key.trim().toLowerCase();
    if (!KEYS.includes(name)) {
      ignore(key);
    } else if (value !== null) {
      const values: unknown[] = Array.isArray(value) ? value : [value];
      if (!values.every((each) => typeof each === 'string'))
        throw new Error(`"${name}" may hold only numbers and strings`);
      fields.set(name, values);
    }
  }
  const single = (name: string): string | undefined => fields.get(name)?.join();
  return {
    op: single('op'),
    args: fields.get('args') ?? [],
    expect: fields.get('expect'),
    precision: single('precision'),
    rounding: single('rounding'),
  };
}
