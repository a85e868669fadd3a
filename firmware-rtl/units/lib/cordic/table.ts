import { bitsFor, generatedModule, lines, range, type RtlFile } from '../../../verilog.js';

export interface Column {
  readonly bits: number;
  readonly meaning: string;
}

export type Row<Name extends string> = Partial<Record<Name, number | bigint | boolean>>;

/**
 * A module that reads out one row a cycle after each start, and the lines that instantiate it.
 * Each column becomes a signal of its name. A missing entry is zero. It is made of logic, since a
 * block RAM's slow output would stand ahead of the shifters.
 */
export function stepTable<Name extends string>(
  module: string,
  purpose: string,
  columns: Readonly<Record<Name, Column>>,
  rows: readonly Row<Name>[],
): { file: RtlFile; instance: (start: string) => string } {
  const fields = Object.entries<Column>(columns).map(([name, column]) => ({
    ...column,
    name: name as Name,
    type: `logic ${(column.bits > 1 ? range(column.bits) : '').padEnd(7)}`,
  }));
  const indexBits = bitsFor(rows.length - 1);
  const entry = (row: Row<Name>): string =>
    fields
      .map(({ name, bits }) => {
        const value = BigInt(row[name] ?? 0);
        return bits > 16 ? `${bits}'h${value.toString(16)}` : `${bits}'d${value}`;
      })
      .join(', ');

  const file = generatedModule(
    module,
    purpose,
    `(
  input  logic         clk_i,
  input  logic         rst_i,
  input  logic         start_i,
  ${lines(fields.flatMap(({ name, type, meaning }) => [`// ${meaning}`, `output ${type} ${name}_o,`]))}
  output logic         valid_o
);
  logic running_q;
  logic ${range(indexBits)} index_q;
  logic ${range(fields.reduce((sum, { bits }) => sum + bits, 0))} row_q;

  assign {${fields.map(({ name }) => `${name}_o`).join(', ')}} = row_q;

  always_ff @(posedge clk_i) begin
    valid_o   <= running_q && !rst_i;
    running_q <= !rst_i && (start_i || (running_q && index_q != ${indexBits}'d${rows.length - 1}));
    index_q   <= running_q ? index_q + ${indexBits}'d1 : '0;
    if (running_q) begin
      (* rom_style = "logic" *) case (index_q)
        ${lines(
          rows.map((row, index) => `${indexBits}'d${index}: row_q <= {${entry(row)}};`),
          8,
        )}
        default: row_q <= '0;
      endcase
    end
  end`,
  );
  const instance = (start: string): string => `logic         valid;
  ${lines(fields.map(({ name, type }) => `${type} ${name};`))}

  ${module} u_table (
    .clk_i, .rst_i,
    .start_i(${start}),
    ${lines(
      fields.map(({ name }) => `.${name}_o(${name}),`),
      4,
    )}
    .valid_o(valid)
  );`;
  return { file, instance };
}
