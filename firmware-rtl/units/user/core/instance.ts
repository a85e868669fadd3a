import { lines } from '../../../verilog.js';

type Connections = Readonly<Record<string, string | number>>;

/** A module's instance, with one connection a line. */
export function instance(
  module: string,
  name: string,
  parameters: Connections,
  ports: Connections,
): string {
  const list = (connections: Connections): string => {
    const width = Math.max(...Object.keys(connections).map((port) => port.length));
    const each = Object.entries(connections).map(([port, to]) => `.${port.padEnd(width)}(${to})`);
    return `(\n    ${each.join(',\n    ')}\n  )`;
  };
  const overrides = Object.keys(parameters).length > 0 ? `#${list(parameters)} ` : '';
  return `${module} ${overrides}${name} ${list(ports)};`;
}

export const bit = (value: unknown): string => (value ? "1'b1" : "1'b0");

/** Statements under a comment, if there are any. */
export function section(comment: string, ...groups: (string | readonly string[])[]): string[] {
  const parts = groups.map((group) => (typeof group === 'string' ? group : lines(group)));
  const text = parts.filter(Boolean).join('\n\n  ');
  return text ? [`// ${comment}\n  ${text}`] : [];
}
