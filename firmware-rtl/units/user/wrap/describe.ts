import { integerOf } from '../../../toolchain/verilator-tree.js';
import type { BuildInputs } from '../build-inputs.js';
import type { Elaborated } from '../elaborate.js';
import type { FoundParameter } from '../parameters.js';
import { guessBus } from './buses.js';
import { guessClocking } from './clocks.js';
import { guessHandshake } from './handshakes.js';
import { Unclaimed, type Signal } from './signals.js';
import { Code, noted, printed, quoted } from './typescript.js';

/** Inputs that disturb a clocked core's work, and are held idle. */
const DISTURBS = /flush|clr|clear|kill|abort|cancel|test(mode|en)?|scan(mode|en)?|dft|sleep/;
const FLOAT_MODULE = /(^|_)(fpu?|float\w*|f(add|sub|mul|div|sqrt|ma)\w*|fp\d+\w*)(_|$)/i;
const JS_RESERVED =
  /^(in|new|var|let|try|do|this|null|true|false|void|with|enum|eval|await|yield|break|catch|class|const|super|throw|delete|export|import|public|return|static|switch|typeof|continue|debugger|extends|finally|package|private|arguments|interface|protected|implements|instanceof)$/;

/** The text of a TypeScript file that describes a core, as far as its ports' names tell. */
export function describeCore(
  module: string,
  build: BuildInputs,
  { ports: found, parameters }: Pick<Elaborated, 'ports' | 'parameters'>,
): string {
  const ports = new Unclaimed(found);
  const clocking = guessClocking(ports);
  const bus = clocking.clock && guessBus(ports);
  const disturbing = clocking.clock ? ports.flags('input', DISTURBS) : [];
  for (const signal of disturbing) ports.claim(signal);
  const guess = bus ? { handshake: bus, data: [] } : guessHandshake(ports, clocking);
  const { handshake, data, packets = [], enables = [] } = guess;

  const idle = [...disturbing, ...ports.all('input')];
  const tie = {
    ...clocking.tie,
    ...Object.fromEntries(idle.map(({ name, isActiveLow }) => [name, Number(isActiveLow)])),
    ...Object.fromEntries(enables.map(({ name, isActiveLow }) => [name, Number(!isActiveLow)])),
  };
  const open = [...ports.all('output'), ...ports.all('inout')].map(({ name }) => name);
  const typeOf = (signal: Signal): string =>
    packets.includes(signal) ? 'bytes' : signal.signed && !signal.unpacked ? 'sint' : 'uint';
  const values = [...data, ...packets];
  const going = (way: string): Signal[] => values.filter(({ direction }) => direction === way);
  const typed = (way: string): object =>
    Object.fromEntries(
      going(way).map((signal) => {
        const size = packets.includes(signal) ? '' : signal.bits;
        return [signal.name, noted(new Code(`${typeOf(signal)}(${size})`), noteOn(signal))];
      }),
    );
  const mayBeFloat = FLOAT_MODULE.test(module) && data.some(({ bits }) => bits >= 16);

  const description = {
    module,
    definedIn: new Code('import.meta.url'),
    ...build,
    parameters: noted(build.parameters, parametersNote(parameters, build)),
    ...clocking.fields,
    tie: Object.keys(tie).length > 0 ? noted(tie, 'These values are guesses.') : undefined,
    handshake,
    ...(!bus && {
      inputs: noted(
        typed('input'),
        mayBeFloat && 'For IEEE 754 ports, the types are float16(), float32() and float64().',
      ),
      outputs: typed('output'),
    }),
    open: noted(undefined, open.length > 0 && `Left open: ${open.join(', ')}.`),
    reference: bus ? undefined : referenceStub(module, going('input'), going('output')),
  };
  const imports = ['defineCore', ...new Set(values.map(typeOf).sort())].join(', ');
  return `import { ${imports} } from 'longhand-fpga/harness';\n\nexport default defineCore(${printed(description)});\n`;
}

function noteOn({ unpacked, bits }: Signal): string | undefined {
  if (bits > 2 ** 16) return 'So wide a port suggests a parameter that must be set, with -G.';
  const count = unpacked?.reduce((total, [left, right]) => total * (Math.abs(left - right) + 1), 1);
  return count === undefined ? undefined : `An array of ${count} elements of ${bits / count} bits.`;
}

function parametersNote(
  found: readonly FoundParameter[],
  { parameters = {} }: BuildInputs,
): string {
  const rest = found.filter(({ name }) => !Object.hasOwn(parameters, name));
  const listed = rest.map((parameter) => `${parameter.name}=${shownValue(parameter)}`);
  return listed.length > 0 ? `Parameters at their defaults: ${listed.join(', ')}` : '';
}

function shownValue({ value = "'{…}", signed }: FoundParameter): string {
  const integer = integerOf(value, signed);
  if (integer === undefined) return value;
  // A parameter with no type holds a string as a number.
  const text = Buffer.from(integer.toString(16), 'hex').toString('latin1');
  if (/^[A-Za-z][\w./-]{2,}$/.test(text) && 8 * text.length === parseInt(value) && !signed)
    return `"${text}"`;
  return integer < 2n ** 16n ? String(integer) : `0x${integer.toString(16)}`;
}

function referenceStub(
  module: string,
  inputs: readonly Signal[],
  outputs: readonly Signal[],
): Code {
  const names = (signals: readonly Signal[]): string => signals.map(({ name }) => name).join(', ');
  const isPlain = inputs.every(({ name }) => /^[\w$]+$/.test(name) && !JS_RESERVED.test(name));
  const argument = isPlain && names(inputs).length < 76 ? `{ ${names(inputs)} }` : 'inputs';
  const message = quoted(`write the reference of ${module}: it returns { ${names(outputs)} }`);
  return new Code(`(${argument}) => {\n    throw new Error(${message});\n  }`);
}
