// Verilator's dump of an elaborated design. Old releases write it as XML and new ones as JSON.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Verilator } from './verilator.js';

const FIRST_MINOR_FOR_JSON = 36;
const DUMP_FILE = 'tree.dump';

export type Bounds = readonly [left: number, right: number];

export interface DataType {
  /** Such as `basic`, `packarray`, `unpackarray`, `struct`, `union`, `enum` or `ref`. */
  readonly kind: string;
  /** A basic type's keyword. */
  readonly name: string;
  readonly signed: boolean;
  readonly bounds?: Bounds;
  /** The id of the type that it holds or stands for. */
  readonly inner?: string;
  /** The ids of its members' types. */
  readonly members: readonly string[];
}

export interface Variable {
  readonly name: string;
  /** A port's direction, `parameter`, or empty. */
  readonly role: string;
  readonly type: string;
  /** A parameter's value, as Verilator prints a constant. */
  readonly value?: string;
}

/** The variables of the module that the top level's one instance has, and every type by its id. */
export interface InstanceDump {
  readonly variables: readonly Variable[];
  readonly types: ReadonlyMap<string, DataType>;
}

const writesJson = ({ version }: Verilator): boolean => {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major > 5 || minor >= FIRST_MINOR_FOR_JSON;
};

export function dumpFlags(verilator: Verilator): string[] {
  const format = writesJson(verilator)
    ? ['--json-only', '--json-only-output']
    : ['--xml-only', '--xml-output'];
  return [...format, DUMP_FILE];
}

export async function readDump(
  verilator: Verilator,
  folder: string,
  top: string,
): Promise<InstanceDump> {
  const text = await readFile(join(folder, DUMP_FILE), 'utf8');
  return writesJson(verilator) ? fromJson(text, top) : fromXml(text, top);
}

/** The dump's text without its places in the sources, which any edit shifts. */
export async function readBareDump(folder: string): Promise<string> {
  const text = await readFile(join(folder, DUMP_FILE), 'utf8');
  return text.replace(/\b(?:loc|fl)(?:":|=)"[^"]*"/g, '');
}

/** The value of a constant such as `32'sh1f`, unless it is no integer or has unknown bits. */
export function integerOf(constant: string, signed = constant.includes("'s")): bigint | undefined {
  const [, bits, base, digits] = /^(\d+)'s?([hb])([\da-f]+)$/.exec(constant) ?? [];
  if (digits === undefined) return undefined;
  const value = BigInt(`${base === 'h' ? '0x' : '0b'}${digits}`);
  return signed ? BigInt.asIntN(Number(bits), value) : value;
}

interface JsonNode {
  readonly type: string;
  readonly name: string;
  readonly addr: string;
  readonly dtypep: string;
  readonly refDTypep?: string;
  readonly modp?: string;
  readonly direction?: string;
  readonly varType?: string;
  readonly keyword?: string;
  readonly range?: string;
  readonly declRange?: string;
  readonly signed?: boolean;
  readonly stmtsp?: JsonNode[];
  readonly valuep?: JsonNode[];
  readonly membersp?: JsonNode[];
}

function fromJson(text: string, top: string): InstanceDump {
  const types = new Map<string, DataType>();
  // Verilator writes a byte of a string in octal, which JSON does not allow.
  const json = text.replace(/\\(?:([0-7]{3})|.)/g, (found, octal?: string) =>
    octal ? `\\\\${octal}` : found,
  );
  const { modulesp } = JSON.parse(json, (_key, value: Partial<JsonNode> | null) => {
    if (value?.type?.endsWith('DTYPE')) types.set(String(value.addr), jsonType(value as JsonNode));
    return value;
  }) as { modulesp: JsonNode[] };
  const statements = modulesp.find(({ name }) => name === top)?.stmtsp;
  const cell = statements?.find(({ type }) => type === 'CELL');
  const variables = (modulesp.find(({ addr }) => addr === cell?.modp)?.stmtsp ?? [])
    .filter(({ type }) => type === 'VAR')
    .map(({ name, direction = 'NONE', varType, dtypep, valuep: [value] = [] }) => ({
      name,
      role: varType === 'GPARAM' ? 'parameter' : direction.replace('NONE', '').toLowerCase(),
      type: dtypep,
      value: value?.type === 'CONST' ? value.name.replace(/^\\"(.*)\\"$/s, '"$1"') : undefined,
    }));
  return { variables, types };
}

function jsonType(node: JsonNode): DataType {
  const [left, right] = (node.declRange ?? node.range)?.match(/-?\d+/g)?.map(Number) ?? [];
  const inner = [node.refDTypep, node.dtypep].find((id) => id?.startsWith('(') && id !== node.addr);
  return {
    kind: node.type.replace('DTYPE', '').toLowerCase(),
    name: node.keyword ?? node.name,
    signed: node.signed === true,
    bounds: left === undefined || right === undefined ? undefined : [left, right],
    inner,
    members: (node.membersp ?? []).map(({ addr }) => addr),
  };
}

interface XmlNode {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlNode[];
}

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** Every element, in order. Verilator writes only tags, with no text or comments among them. */
function elementsOf(text: string): XmlNode[] {
  const decoded = (value: string): string =>
    value.replace(/&(#?)(\w+);/g, (found, isCode: string, name: string) =>
      isCode ? String.fromCharCode(Number(name)) : (ENTITIES[name] ?? found),
    );
  const all: XmlNode[] = [];
  const open: XmlNode[] = [];
  for (const [, closes, tag = '', rest = ''] of text.matchAll(/<(\/?)(\w+)([^>]*)>/g)) {
    if (closes) {
      open.pop();
      continue;
    }
    const pairs = [...rest.matchAll(/(\w+)="([^"]*)"/g)].map(
      ([, name = '', value = '']) => [name, decoded(value)] as const,
    );
    const node = { tag, attributes: Object.fromEntries(pairs), children: [] };
    all.push(node);
    open.at(-1)?.children.push(node);
    if (!rest.endsWith('/')) open.push(node);
  }
  return all;
}

function fromXml(text: string, top: string): InstanceDump {
  const all = elementsOf(text);
  const inside = (module?: string): XmlNode[] =>
    all.find(({ tag, attributes }) => tag === 'module' && attributes.name === module)?.children ??
    [];
  const instance = inside(top).find(({ tag }) => tag === 'instance');
  const variables = inside(instance?.attributes.defName)
    .filter(({ tag }) => tag === 'var')
    .map(({ attributes: { name = '', dir = '', param, dtype_id = '' }, children: [value] }) => ({
      name,
      role: param ? 'parameter' : dir,
      type: dtype_id,
      value: value?.tag === 'const' ? value.attributes.name : undefined,
    }));
  const types = all
    .filter(({ tag }) => tag.endsWith('dtype'))
    .map((node) => [String(node.attributes.id), xmlType(node)] as const);
  return { variables, types: new Map(types) };
}

function xmlType({ tag, attributes, children }: XmlNode): DataType {
  const range = children.find((child) => child.tag === 'range');
  const [left, right] = range?.children.map(({ attributes: { name = '' } }) =>
    integerOf(name, /^32'|'s/.test(name)),
  ) ?? [attributes.left, attributes.right];
  return {
    kind: tag.replace('dtype', ''),
    name: attributes.name ?? '',
    signed: attributes.signed === 'true',
    bounds: left === undefined ? undefined : [Number(left), Number(right)],
    inner: attributes.sub_dtype_id,
    members: children.flatMap((child) => child.attributes.id ?? []),
  };
}
