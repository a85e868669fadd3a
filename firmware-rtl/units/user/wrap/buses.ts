import { hasWord, likest, type Signal, type Unclaimed } from './signals.js';

const AXI_INPUTS = 'awvalid awaddr wvalid wdata wstrb bready arvalid araddr rready'.split(' ');
const AXI_OUTPUTS = 'awready wready bvalid bresp arready rvalid rdata rresp'.split(' ');
const AXI_OPTIONAL = ['wstrb', 'bresp', 'rresp'];

const WISHBONE_ROLES: Record<string, readonly [Signal['direction'], RegExp]> = {
  cyc: ['input', /cyc/],
  stb: ['input', /stb/],
  we: ['input', /we|wen/],
  adr: ['input', /adr|addr|address/],
  datIn: ['input', /w?dat|w?data|din|mosi/],
  datOut: ['output', /r?dat|r?data|rdt|dout|miso/],
  ack: ['output', /ack/],
  sel: ['input', /sel/],
  err: ['output', /err/],
  stall: ['output', /stall/],
};
const WISHBONE_OPTIONAL = ['stb', 'sel', 'err', 'stall'];

type Roles = Record<string, Signal | undefined>;

/** The handshake of a core that is the subordinate of a bus, if it is one. */
export function guessBus(ports: Unclaimed): object | undefined {
  return axiLite(ports) ?? wishbone(ports);
}

function axiLite(ports: Unclaimed): object | undefined {
  const playing = (direction: Signal['direction'], role: string): Signal[] =>
    ports
      .all(direction)
      .filter(({ words }) => [1, 2].some((count) => words.slice(-count).join('') === role));
  const [first] = playing('input', 'awvalid');
  if (!first) return undefined;
  const find = (direction: Signal['direction']) => (role: string) =>
    [role, likest(first, playing(direction, role), (each) => each)] as const;
  const roles = Object.fromEntries([
    ...AXI_INPUTS.map(find('input')),
    ...AXI_OUTPUTS.map(find('output')),
  ]);
  if (!claimAll(ports, roles, AXI_OPTIONAL)) return undefined;

  const prefix = first.name.endsWith('awvalid') ? first.name.slice(0, -'awvalid'.length) : '';
  const others = Object.entries(roles)
    .filter(([role, signal]) => signal?.name !== prefix + role)
    .map(([role, signal]) => [role, signal?.name ?? null] as const);
  return {
    kind: 'axi4-lite',
    prefix,
    ports: others.length > 0 ? Object.fromEntries(others) : undefined,
    ...widthsOf(roles.awaddr, roles.wdata),
  };
}

function wishbone(ports: Unclaimed): object | undefined {
  const [cyc] = ports.flags('input', /cyc/);
  if (!cyc) return undefined;
  const roles = Object.fromEntries(
    Object.entries(WISHBONE_ROLES).map(([role, [direction, word]]) => {
      const named = ports.all(direction).filter((signal) => hasWord(signal, word));
      return [role, likest(cyc, named, (each) => each)];
    }),
  );
  if (!claimAll(ports, roles, WISHBONE_OPTIONAL)) return undefined;
  const names = Object.entries(roles).map(([role, signal]) => [role, signal?.name] as const);
  return {
    kind: 'wishbone',
    ports: Object.fromEntries(names),
    ...widthsOf(roles.adr, roles.datIn),
  };
}

/** Claims nothing unless every role that is needed has a port. */
function claimAll(ports: Unclaimed, roles: Roles, optional: readonly string[]): boolean {
  const isWhole = Object.entries(roles).every(([role, port]) => port ?? optional.includes(role));
  if (isWhole) for (const signal of Object.values(roles)) ports.claim(signal);
  return isWhole;
}

function widthsOf(address?: Signal, data?: Signal): object {
  return { addressBits: address?.bits, dataBits: data?.bits === 32 ? undefined : data?.bits };
}
