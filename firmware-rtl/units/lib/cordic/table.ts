import {
  bitsFor,
  generatedModule,
  lines,
  logicType,
  pascalCase,
  range,
  type RtlFile,
} from '../../../verilog.js';
import { fillLines } from '../../../wrap-lines.js';

export interface Column {
  readonly bits: number;
  /** The comment on its port. */
  readonly meaning: string;
  /** Constants that stand for the column's values, indexed by value. */
  readonly symbols?: readonly string[];
}

export type Row<Name extends string> = Partial<Record<Name, number | bigint | boolean>>;

export const flag = (meaning: string): Column => ({ bits: 1, meaning });

/** Characters that fit on a line of 100, at the indentation of a row's fields. */
const FIELDS_LINE_LENGTH = 90;

/** Separates the items by commas, with as many on each line as fit. */
function commaSeparated(items: readonly string[], indent: number): string {
  const separated = items.map((item, index) => (index < items.length - 1 ? `${item},` : item));
  return lines(fillLines(separated, FIELDS_LINE_LENGTH), indent);
}

/** A shift reads best in decimal, and an angle in hexadecimal. */
const literal = (bits: number, value: bigint): string =>
  bits > 16 ? `${bits}'h${value.toString(16)}` : `${bits}'d${value}`;

/**
 * A ROM that reads out one row a cycle after each start, and the lines that instantiate it.
 * Each column becomes a signal of its name. A missing entry is zero.
 */
export function stepTable<Name extends string>(
  module: string,
  purpose: string,
  columns: Readonly<Record<Name, Column>>,
  rows: readonly Row<Name>[],
): { file: RtlFile; instance: (start: string) => string } {
  const all = Object.entries<Column>(columns).map(([name, column]) => ({
    ...column,
    name: name as Name,
    type: logicType(column.bits).padEnd(13),
  }));
  const flags = all.filter(({ bits }) => bits === 1);
  const numbers = all.filter(({ bits }) => bits > 1);
  const fields = [...flags, ...numbers];
  const outputs = fields.map(({ name }) => `${name}_o`);
  const nameLength = Math.max(...fields.map(({ name }) => name.length));
  const indexBits = bitsFor(rows.length - 1);

  const masks = flags.map(({ name }, index) => {
    const mask = flags.map((_, bit) => Number(bit === index)).join('');
    return `localparam logic [Flags-1:0] ${pascalCase(name).padEnd(nameLength)} = ${flags.length}'b${mask};`;
  });
  const entry = (row: Row<Name>, index: number): string => {
    const raised = flags.filter(({ name }) => row[name]).map(({ name }) => pascalCase(name));
    const values = numbers.map(({ name, bits, symbols }) => {
      const value = BigInt(row[name] ?? 0);
      return symbols?.[Number(value)] ?? `/*${name}*/ ${literal(bits, value)}`;
    });
    return `${indexBits}'d${index}: row_q <= {
          ${commaSeparated([raised.join(' | ') || "Flags'(0)", ...values], 10)}
        };`;
  };

  const file = generatedModule(
    module,
    `${purpose}
     After start_i it reads out every row once, one a cycle. The ROM is made of logic, since a block
     RAM's slow output would stand ahead of the shifters.`,
    `(
  input  logic         clk_i,
  input  logic         rst_i,
  // High for a cycle to start. Row 0 is on the outputs two cycles later.
  input  logic         start_i,
  ${lines(fields.flatMap(({ name, type, meaning }) => [`// ${meaning}`, `output ${type} ${name}_o,`]))}
  // High while the other outputs hold a row.
  output logic         valid_o
);
  localparam logic ${range(indexBits)} LastRow = ${indexBits}'d${rows.length - 1};

  // A row starts with the one-bit columns, and names those that are high.
  localparam int Flags = ${flags.length};
  ${lines(masks)}

  logic running_q;
  logic ${range(indexBits)} index_q;
  logic ${range(fields.reduce((sum, { bits }) => sum + bits, 0))} row_q;

  assign {
    ${commaSeparated(outputs, 4)}
  } = row_q;

  always_ff @(posedge clk_i) begin
    valid_o   <= running_q && !rst_i;
    running_q <= !rst_i && (start_i || (running_q && index_q != LastRow));
    index_q   <= running_q ? index_q + ${indexBits}'d1 : '0;
    if (running_q) begin
      (* rom_style = "logic" *) case (index_q)
        ${lines(rows.map(entry), 8)}
        default: row_q <= '0;
      endcase
    end
  end`,
  );
  const connection = (port: string, signal: string): string =>
    `.${port.padEnd(nameLength + 2)}(${signal})`;
  const instance = (
    start: string,
  ): string => `// The table's row, whose columns ${module} describes.
  logic         valid;
  ${lines(fields.map(({ name, type }) => `${type} ${name};`))}

  ${module} u_table (
    .clk_i, .rst_i,
    ${connection('start_i', start)},
    ${[...fields, { name: 'valid' }].map(({ name }) => connection(`${name}_o`, name)).join(',\n    ')}
  );`;
  return { file, instance };
}
