import type { CaseFields } from './case-fields.js';

const KNOWN = ['op', 'args', 'expect', 'precision', 'rounding'];

/** Puts every bare number in quotes, so that JSON.parse cannot round it to a double. */
function quoteNumbers(json: string): string {
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    token.startsWith('"') ? token : `"${token}"`,
  );
}

export function readJsonCase(text: string, ignore: (name: string) => void): CaseFields {
  // First as it is, so that a complaint is about what the user wrote.
  const plain: unknown = JSON.parse(text);
  if (typeof plain !== 'object' || plain === null || Array.isArray(plain)) {
    throw new Error('a case is a JSON object such as {"op": "mul", "args": ["6", "7"]}');
  }
  const fields = new Map<string, string[]>();
  for (const [key, value] of Object.entries(
    JSON.parse(quoteNumbers(text)) as Record<string, unknown>,
  )) {
    const name = key.trim().toLowerCase();
    if (!KNOWN.includes(name)) {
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
