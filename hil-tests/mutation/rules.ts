// The mutation operators: what each kind of fault looks for in Verilog, and what it puts there.

export const KINDS = ['operator', 'constant', 'dropped term', 'width'] as const;
export type Kind = (typeof KINDS)[number];

export type Rule = readonly [pattern: RegExp, replacement: string | ((found: string) => string)];
type Rules = Readonly<Record<Kind, readonly Rule[]>>;

/** A name, perhaps cast, sliced or called; brackets may nest once. */
const TERM = String.raw`(?:\([^()]*\)'|[\w$]+'?)\w*(?:\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])?`;

/** For generated RTL, a line at a time. The scores in docs/performance.md depend on these. */
export const GENERATED_RULES: Rules = {
  operator: [
    [/ \+ /g, ' - '],
    [/ - /g, ' + '],
    [/ && /g, ' || '],
    [/ \|\| /g, ' && '],
    [/ == /g, ' != '],
    [/ != /g, ' == '],
    [/ < /g, ' <= '],
    [/ > /g, ' >= '],
    [/ \^ /g, ' | '],
    [/ >>> /g, ' >> '],
    [/!(?=\w)/g, ''],
  ],
  constant: [
    [/\b1'b0\b/g, "1'b1"],
    [/\b1'b1\b/g, "1'b0"],
    [/(?<![\w)])'0\b/g, "'1"],
    [/(?<='\()\d+(?=\))|(?<='d)\d+/g, (number) => String(Number(number) + 1)],
  ],
  'dropped term': [[new RegExp(` [+-] ${TERM}(?= *[;)+-]|$)`, 'g'), '']],
  width: [[/(?<=^ *logic (?:signed )?\[[^:\]]+):(?=\d\])/g, '-1:']],
};

const AFTER_OPERAND = String.raw`(?<=[\w$)\]}]\s*)`;
const OPERAND = String.raw`[!~]?(?:[\w$.'\x60]|\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])+?`;

const binary = (operator: RegExp): RegExp =>
  new RegExp(`(?=${operator.source})${AFTER_OPERAND}${operator.source}`, 'g');

/** An operator and its right operand, if nothing that binds more tightly follows. */
const term = (operator: string, follower: string): RegExp =>
  new RegExp(
    String.raw`(?=${operator})${AFTER_OPERAND}(?:${operator})[ \t]*` +
      String.raw`${OPERAND}(?=\s*(?:[;,)\]}?:]|${follower}))`,
    'g',
  );

/** Flipping a literal's lowest bit never makes it too wide. */
const flipped = (digit: string): string => (parseInt(digit, 16) ^ 1).toString(16);

/** For Verilog and SystemVerilog in any layout, on the text that `mutableCode` gives. */
export const USERS_RULES: Rules = {
  operator: [
    [binary(/\+(?![+:])/), '-'],
    [binary(/-(?![->:])/), '+'],
    [binary(/\*(?!\*)/), '+'],
    [binary(/&&/), '||'],
    [binary(/\|\|/), '&&'],
    [/(?<!&)&(?!&)/g, '|'],
    [/(?<!\|)\|(?!\|)/g, '&'],
    [binary(/\^(?!~)/), '|'],
    [binary(/==/), '!='],
    [binary(/!=/), '=='],
    [binary(/<(?![<=])/), '<='],
    [binary(/>(?![>=])/), '>='],
    [binary(/>=/), '>'],
    // Anywhere but after an open bracket or an assignment, "<=" is itself an assignment.
    [/<=(?<=[\w$)\]}]\s*<=)(?<=[(=](?:[^();]|\([^();]*\))*<=)/g, '<'],
    [binary(/<<(?!<)/), '>>'],
    [binary(/>>(?!>)/), '<<'],
    [binary(/>>>/), '>>'],
    [/[!~](?=\s*[\w$({`])/g, ''],
  ],
  constant: [
    [/[\da-f](?![\w?])(?<='s?[bodh][ \t]*[\w?]+)/gi, flipped],
    [/[01]\b(?<=(?<![\w)])'[01])/g, flipped],
    [/\d(?![\w.]|\s*')(?<=(?:[-+*=<>?:&|^]\s*|'\()\d+)/g, flipped],
  ],
  'dropped term': [
    [term('[+-]', '[-+<>=&|^]|!='), ''],
    [term(String.raw`&&?|\|\|?|\^`, '[&|^]'), ''],
  ],
  width: [[/:(?=\s*0\s*\])(?<=\b(?:logic|reg|wire|bit)\s*(?:signed\s*)?\[[^:\]]+:)/g, '-1:']],
};
