import { readFileSync } from 'node:fs';
import protobuf from 'protobufjs';
import { LENGTH_BITS, SCHEMA_URL } from '../../protocol/messages.js';
import { bitsFor, generatedModule, lines, range, type RtlFile } from '../verilog.js';

/** Bits that the gateware keeps of each number in a Request. A larger value is malformed. */
const REQUEST_BITS: Readonly<Record<string, number>> = {
  unit: 8,
  operation: 8,
  x_length: LENGTH_BITS,
  y_length: LENGTH_BITS,
  precision: LENGTH_BITS,
  x_filler: 16,
  y_filler: 16,
  stall_seed: 8,
  cancel: 1,
};

/** Job numbers grow without end, but their low bits tell the unfinished ones apart. */
const WRAPPING_FIELD = 'job';

const WIRE_VARINT = 0;
const WIRE_SIZED = 2;

interface Field {
  readonly name: string;
  readonly id: number;
  readonly sized: boolean;
}

/** The decoder's and the encoder's tables, from the schema. */
export function fieldTables(jobDepth: number): RtlFile[] {
  const { root } = protobuf.parse(readFileSync(SCHEMA_URL, 'utf8'), { keepCase: true });
  const fieldsOf = (message: string): Field[] =>
    root.lookupType(message).fieldsArray.map(({ name, id, type }) => ({
      name,
      id,
      sized: type === 'bytes',
    }));
  return [requestTable(fieldsOf('Request'), jobDepth), replyTable(fieldsOf('Reply'))];
}

function requestTable(fields: readonly Field[], jobDepth: number): RtlFile {
  const sized = fields.filter((field) => field.sized);
  const numbers = fields
    .filter((field) => !field.sized)
    .map((field) => {
      const bits = field.name === WRAPPING_FIELD ? bitsFor(jobDepth - 1) : REQUEST_BITS[field.name];
      if (bits === undefined) throw new Error(`Request.${field.name} has no width in the gateware`);
      return { ...field, bits };
    });
  const store = ({ name, id, bits }: (typeof numbers)[number]): string => {
    const assignment = `${name}_o <= number_i[${bits - 1}:0];`;
    if (name === WRAPPING_FIELD) return `4'd${id}: ${assignment}`;
    return `4'd${id}: begin
          ${assignment}
          if (number_cut_i || number_i[31:${bits}] != '0) in_range_o <= 1'b0;
        end`;
  };

  return generatedModule(
    'lh_request_fields',
    'The fields of a Request, from longhand.proto. A field that is absent reads as zero.',
    `(
  input  logic        clk_i,
  input  logic        clear_i,
  input  logic [3:0]  field_i,
  input  logic        number_valid_i,
  input  logic [31:0] number_i,
  input  logic        number_cut_i,
  input  logic        byte_valid_i,
  ${lines(sized.map(({ name }) => `output logic        ${name}_byte_valid_o,`))}
  ${lines(numbers.map(({ name, bits }) => `output logic ${range(bits).padEnd(6)} ${name}_o,`))}
  output logic        in_range_o
);
  ${lines(sized.map(({ name, id }) => `assign ${name}_byte_valid_o = byte_valid_i && field_i == 4'd${id};`))}

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      ${lines(
        numbers.map(({ name }) => `${name}_o <= '0;`),
        6,
      )}
      in_range_o <= 1'b1;
    end else if (number_valid_i) begin
      case (field_i)
        ${lines(numbers.map(store), 8)}
        default: ;
      endcase
    end
  end`,
  );
}

function replyTable(fields: readonly Field[]): RtlFile {
  const input = ({ name, sized }: Field): string => `${name}${sized ? '_size' : ''}_i`;
  const row = (field: Field, index: number): string => {
    const tag = (field.id << 3) | (field.sized ? WIRE_SIZED : WIRE_VARINT);
    return `4'd${index}: begin tag_o = 8'h${tag.toString(16).padStart(2, '0')}; number_o = ${input(field)}; end`;
  };
  return generatedModule(
    'lh_reply_fields',
    'The fields of a Reply, from longhand.proto, one a row.',
    `(
  input  logic [3:0]  row_i,
  ${lines(fields.map((field) => `input  logic [31:0] ${input(field)},`))}
  output logic [7:0]  tag_o,
  output logic [31:0] number_o,
  output logic        past_end_o
);
  assign past_end_o = row_i == 4'd${fields.length};

  always_comb begin
    case (row_i)
      ${lines(fields.map(row), 6)}
      default: begin tag_o = '0; number_o = '0; end
    endcase
  end`,
  );
}
