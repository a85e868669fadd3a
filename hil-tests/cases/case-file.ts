import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { excerpt, parseInteger } from '../../host/numbers/integer-text.js';
import { findOperation, OPERATIONS, type Operation } from '../../host/operations.js';
import { LonghandError, messageOf } from '../../protocol/errors.js';

export interface Case {
  readonly line: number;
  readonly op: string;
  readonly operation: Operation;
  readonly args: readonly bigint[];
  readonly expect?: readonly bigint[];
}

/** A line that is not a case. The lines after it are still read. */
export interface BadCase {
  readonly line: number;
  readonly op: string | null;
  readonly error: string;
}

/** Streams the cases of a JSON Lines file. */
export async function* readCases(path: string): AsyncGenerator<Case | BadCase> {
  let line = 0;
  try {
    const input = path === '-' ? process.stdin : createReadStream(path);
    for await (const text of createInterface({ input, crlfDelay: Infinity })) {
      line++;
      if (text.trim() !== '') yield parseCase(text.trim(), line);
    }
  } catch (cause) {
    throw new LonghandError('INVALID_ARGUMENT', `cannot read ${path}: ${messageOf(cause)}`, {
      cause,
    });
  }
}

function parseCase(text: string, line: number): Case | BadCase {
  let op: string | null = null;
  try {
    const fields = parseObject(text);
    if (typeof fields.op !== 'string') throw new Error('"op" is missing, or is not a string');
    op = fields.op;
    const operation = findOperation(op);
    if (!operation) {
      throw new Error(`unknown op ${excerpt(op)}; use ${Object.keys(OPERATIONS).join(', ')}`);
    }
    const args = integers(fields.args, 'args', operation.arity);
    const expect =
      fields.expect === undefined
        ? undefined
        : integers(fields.expect, 'expect', operation.results);
    return { line, op, operation, args, expect };
  } catch (error) {
    return { line, op, error: messageOf(error) };
  }
}

function parseObject(text: string): Record<string, unknown> {
  const value: unknown = JSON.parse(text);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new Error('a case is a JSON object such as {"op": "mul", "args": ["6", "7"]}');
  }
  return value as Record<string, unknown>;
}

function integers(field: unknown, name: string, count: number): bigint[] {
  const values: unknown[] = Array.isArray(field) ? field : field === undefined ? [] : [field];
  if (values.length !== count)
    throw new Error(`"${name}" needs ${count} values; got ${values.length}`);
  return values.map((value) => {
    if (typeof value === 'string') return parseInteger(value);
    if (Number.isSafeInteger(value)) return BigInt(value as number);
    throw new Error(`"${name}" holds ${JSON.stringify(value)}; write each integer as a string`);
  });
}
