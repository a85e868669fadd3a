// Prints values as TypeScript, laid out as a person would write them.

const LINE_LENGTH = 100;
const PLAIN_KEY = /^[A-Za-z_$][\w$]*$/;

/** Printed as it stands. */
export class Code {
  constructor(readonly text: string) {}
}

/** A field or an item with a comment above it. With no value, only the comment is printed. */
export class Noted {
  constructor(
    readonly value: unknown,
    readonly note: string,
  ) {}
}

export const noted = (value: unknown, note?: string | false): unknown =>
  note ? new Noted(value, note) : value;

export function quoted(text: string): string {
  return `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(.)|'/g, (found, escaped) => (escaped === '"' ? '"' : escaped ? found : "\\'"))}'`;
}

/** Fields that are undefined are left out. `column` is where the value starts on its line. */
export function printed(value: unknown, indent = '', column = 0): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);

  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const entries = Object.entries(value as Record<string, unknown>).map(([key, entry]) => {
    const { value: item, note } = entry instanceof Noted ? entry : { value: entry, note: '' };
    const label = isList ? '' : `${PLAIN_KEY.test(key) ? key : quoted(key)}: `;
    const text = item === undefined ? '' : label + printed(item, inner, (inner + label).length);
    return { text, comments: note ? wrapped(note, `${inner}// `) : [] };
  });
  const items = entries.map(({ text }) => text).filter(Boolean);
  const line = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`.replace('{  }', '{}');
  const isPlain = !line.includes('\n') && entries.every(({ comments }) => comments.length === 0);
  if (isPlain && column + line.length < LINE_LENGTH) return line;
  const lines = entries.flatMap(({ text, comments }) =>
    text ? [...comments, `${inner}${text},`] : comments,
  );
  return [isList ? '[' : '{', ...lines, `${indent}${isList ? ']' : '}'}`].join('\n');
}

function wrapped(note: string, prefix: string): string[] {
  const width = LINE_LENGTH - prefix.length;
  const lines = note.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return lines.map((line) => prefix + line);
}
