// The channels of a core on a bus. A case is one access, whichever the bus.
import { checkConfig, checkInteger, checkKnownKeys } from '../../../config-rules.js';
import type { Axi4LiteHandshake, WishboneHandshake } from './description.js';
import type { Channel, Field, Ports } from './plan.js';
import { controlSignal, optionalSignal, plainSignal } from './signals.js';
import { uint, type IntegerType } from './value-types.js';

/** The inputs of a case on a bus. A read's data and strobes are ignored. */
export type Access = Readonly<Record<'write' | 'address' | 'data' | 'strobes', bigint>>;

type BusKey = keyof Access | 'readData' | 'response';

const MAX_ADDRESS_BITS = 64;
const MAX_DATA_BITS = 1024;

const AXI_OPTIONAL = ['wstrb', 'bresp', 'rresp'];
const AXI_ROLES = [
  ...['aw', 'w', 'b', 'ar', 'r'].flatMap((channel) => [`${channel}valid`, `${channel}ready`]),
  ...['awaddr', 'wdata', 'araddr', 'rdata', ...AXI_OPTIONAL],
];
const WISHBONE_ROLES = ['cyc', 'stb', 'we', 'adr', 'datIn', 'datOut', 'ack', 'sel', 'err', 'stall'];

export function busPorts(handshake: Axi4LiteHandshake | WishboneHandshake): Ports {
  const { kind, addressBits, dataBits = 32 } = handshake;
  const keys = ['kind', 'ports', 'addressBits', 'dataBits'];
  const isAxi = kind === 'axi4-lite';
  checkKnownKeys(`a ${kind} handshake`, handshake, isAxi ? [...keys, 'prefix'] : keys);
  checkInteger('addressBits', addressBits, 1, MAX_ADDRESS_BITS);
  checkInteger('dataBits', dataBits, 8, MAX_DATA_BITS);
  checkConfig(dataBits % 8 === 0, 'dataBits', 'a multiple of 8', dataBits);
  const inputs = {
    write: uint(1),
    address: uint(addressBits),
    data: uint(dataBits),
    strobes: uint(dataBits / 8),
  };
  const outputs = { readData: uint(dataBits), response: uint(isAxi ? 2 : 1) };
  const types: Record<BusKey, IntegerType> = { ...inputs, ...outputs };
  const field = (key: BusKey, role: string, port: unknown, isOptional = false): Field => ({
    key,
    type: types[key],
    bits: types[key].bits,
    signal: isOptional && !port ? undefined : plainSignal(role, port),
  });
  const ports = isAxi ? axi4Lite(handshake, field) : wishbone(handshake, field);
  const hasStrobes = ports.sources.some(({ fields }) =>
    fields.some(({ key, signal }) => key === 'strobes' && signal),
  );
  return { inputs, outputs, bus: { dataBits, hasStrobes }, ...ports };
}

type FieldMaker = (key: BusKey, role: string, port: unknown, isOptional?: boolean) => Field;
type BusChannels = Pick<Ports, 'protocol' | 'sources' | 'sinks'>;

function axi4Lite({ prefix = '', ports = {} }: Axi4LiteHandshake, field: FieldMaker): BusChannels {
  checkKnownKeys('the ports of AXI4-Lite', ports, AXI_ROLES);
  const portOf = (role: string): unknown =>
    ports[role] === undefined ? prefix + role : ports[role];
  const channel = (name: string, onlyIfWrite: bigint, roles: [BusKey, string][]): Channel => ({
    valid: controlSignal(`${name}valid`, portOf(`${name}valid`)),
    ready: controlSignal(`${name}ready`, portOf(`${name}ready`)),
    fields: roles.map(([key, role]) => field(key, role, portOf(role), AXI_OPTIONAL.includes(role))),
    onlyIfWrite,
  });
  return {
    protocol: { kind: 'channels' },
    sources: [
      channel('aw', 1n, [['address', 'awaddr']]),
      channel('w', 1n, [
        ['data', 'wdata'],
        ['strobes', 'wstrb'],
      ]),
      channel('ar', 0n, [['address', 'araddr']]),
    ],
    sinks: [
      channel('b', 1n, [['response', 'bresp']]),
      channel('r', 0n, [
        ['readData', 'rdata'],
        ['response', 'rresp'],
      ]),
    ],
  };
}

function wishbone({ ports }: WishboneHandshake, field: FieldMaker): BusChannels {
  checkKnownKeys('the ports of Wishbone', ports, WISHBONE_ROLES);
  const err = optionalSignal('err', ports.err);
  const request = [
    field('write', 'we', ports.we),
    field('address', 'adr', ports.adr),
    field('data', 'datIn', ports.datIn),
    field('strobes', 'sel', ports.sel, true),
  ];
  const response = [
    field('readData', 'datOut', ports.datOut),
    field('response', 'err', ports.err, true),
  ];
  return {
    protocol: {
      kind: 'request',
      holds: true,
      cyc: ports.stb === undefined ? undefined : optionalSignal('cyc', ports.cyc),
      start: controlSignal(
        ports.stb === undefined ? 'stb, or else cyc,' : 'stb',
        ports.stb ?? ports.cyc,
      ),
      done: [controlSignal('ack', ports.ack), ...(err ? [err] : [])],
      stall: optionalSignal('stall', ports.stall),
    },
    sources: [{ fields: request }],
    sinks: [{ fields: response }],
  };
}
