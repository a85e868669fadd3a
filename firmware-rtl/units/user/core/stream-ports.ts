// The channels of a core whose description lists its inputs and outputs.
import { LonghandError } from '../../../../protocol/errors.js';
import { nearestName } from '../../../../protocol/warnings.js';
import { checkConfig, checkInteger, checkKnownKeys } from '../../../config-rules.js';
import type {
  CoreChannel,
  CoreDescription,
  PipelineHandshake,
  StartDoneHandshake,
} from './description.js';
import type { Channel, Field, PipelineProtocol, Ports, RequestProtocol } from './plan.js';
import { controlSignal, optionalSignal, plainSignal } from './signals.js';
import { isValueType, type ValueTypes } from './value-types.js';

const MAX_LATENCY = 1000;
const MAX_CHANNELS = 16;
const MAX_BYTES_PER_BEAT = 512;

const CHANNEL_KEYS = [
  ...['valid', 'ready', 'ports', 'last', 'bytesPerBeat', 'keep', 'clock'],
  ...['readyAfterValid', 'validAfterReady'],
];

export function streamPorts(description: CoreDescription): Ports {
  const { handshake } = description;
  const inputs = checkedTypes('inputs', description.inputs);
  const outputs = checkedTypes('outputs', description.outputs);
  if (handshake.kind === 'valid-ready') {
    checkKnownKeys('a valid-ready handshake', handshake, ['kind', 'channels']);
    const channels = channelsOf(handshake.channels, description, inputs, outputs);
    return { protocol: { kind: 'channels' }, inputs, outputs, ...channels };
  }
  const whole = (types: ValueTypes): Channel[] => [{ fields: fieldsOf(Object.keys(types), types) }];
  const ports = { inputs, outputs, sources: whole(inputs), sinks: whole(outputs) };
  if (handshake.kind === 'pipeline') return { protocol: pipeline(handshake), ...ports };
  if (handshake.kind === 'start-done') return { protocol: request(handshake), ...ports };
  checkKnownKeys('a combinational handshake', handshake, ['kind']);
  return { protocol: { kind: 'pipeline', latency: 0 }, ...ports };
}

function checkedTypes(role: string, given: unknown): ValueTypes {
  const entries = Object.entries(Object(given) as object);
  checkConfig(entries.length > 0, role, 'an object with a type for at least one port', 'none');
  for (const [key, type] of entries) {
    const rule = 'a type, such as uint(8), float32() or bytes()';
    checkConfig(isValueType(type), `${key} in ${role}`, rule, typeof type);
  }
  return given as ValueTypes;
}

function fieldsOf(keys: readonly string[], types: ValueTypes, bytesPerBeat?: number): Field[] {
  return keys.map((key) => {
    const type = types[key] as Field['type'];
    if (type.kind !== 'bytes') {
      checkConfig(!bytesPerBeat, `${key}, in a channel with last,`, 'of the type bytes', type.kind);
      return { key, type, bits: type.bits, signal: plainSignal('a port', key) };
    }
    const rule = 'the one port of a valid-ready channel with last';
    checkConfig(Boolean(bytesPerBeat), `${key}, which has the type bytes,`, rule, 'no last');
    return { key, type, bits: 8 * Number(bytesPerBeat), signal: plainSignal('a port', key) };
  });
}

function pipeline(handshake: PipelineHandshake): PipelineProtocol {
  const keys = ['kind', 'latency', 'validIn', 'validOut', 'enable'];
  checkKnownKeys('a pipeline handshake', handshake, keys);
  const { latency, validIn, validOut, enable } = handshake;
  if (latency !== undefined) checkInteger('latency', latency, 0, MAX_LATENCY);
  const isTimed = validOut === undefined ? latency !== undefined : validIn !== undefined;
  const got = Object.keys(handshake).join(', ');
  checkConfig(isTimed, 'a pipeline', 'given a latency, or both validIn and validOut', got);
  return {
    kind: 'pipeline',
    latency,
    validIn: optionalSignal('validIn', validIn),
    validOut: optionalSignal('validOut', validOut),
    enable: optionalSignal('enable', enable),
  };
}

function request(handshake: StartDoneHandshake): RequestProtocol {
  const keys = ['kind', 'start', 'done', 'ready', 'holdStart'];
  checkKnownKeys('a start-done handshake', handshake, keys);
  return {
    kind: 'request',
    start: controlSignal('start', handshake.start),
    done: [controlSignal('done', handshake.done)],
    ready: optionalSignal('ready', handshake.ready),
    holds: Boolean(handshake.holdStart),
  };
}

function channelsOf(
  given: readonly CoreChannel[],
  description: CoreDescription,
  inputs: ValueTypes,
  outputs: ValueTypes,
): Pick<Ports, 'sources' | 'sinks'> {
  const isList: boolean = Array.isArray(given);
  checkConfig(isList, 'channels', 'a list', typeof given);
  const typed = [...Object.keys(inputs), ...Object.keys(outputs)];
  const [sources, sinks]: [Channel[], Channel[]] = [[], []];
  for (const channel of given) {
    checkKnownKeys('a channel', channel, CHANNEL_KEYS);
    const { ports } = channel;
    const hasPorts: boolean =
      Array.isArray(ports) && ports.length > 0 && ports.every((port) => typeof port === 'string');
    checkConfig(hasPorts, "a channel's ports", 'a list of names', JSON.stringify(ports));
    const stray = ports.find((port) => !typed.includes(port));
    if (stray !== undefined) {
      const nearest = nearestName(stray, typed);
      const advice = nearest ? `; did you mean "${nearest}"?` : '';
      const message = `a channel carries ${JSON.stringify(stray)}, which is in neither inputs nor outputs${advice}`;
      throw new LonghandError('INVALID_CONFIG', message);
    }
    const isSource = ports.every((port) => Object.hasOwn(inputs, port));
    const isSink = ports.every((port) => Object.hasOwn(outputs, port));
    checkConfig(isSource || isSink, "a channel's ports", 'all inputs or all outputs', ports);
    const [misplaced, home] = isSource
      ? (['readyAfterValid', 'outputs'] as const)
      : (['validAfterReady', 'inputs'] as const);
    const place = `it on ${channel.valid}`;
    checkConfig(!channel[misplaced], misplaced, `on a channel of ${home}`, place);
    (isSource ? sources : sinks).push(channelOf(channel, isSource ? inputs : outputs, description));
  }
  for (const key of typed) {
    const count = given.flatMap(({ ports }) => ports).filter((port) => port === key).length;
    checkConfig(count === 1, key, 'carried by exactly one channel', count);
  }
  checkInteger('the number of input channels', sources.length, 1, MAX_CHANNELS);
  checkInteger('the number of output channels', sinks.length, 1, MAX_CHANNELS);
  return { sources, sinks };
}

function channelOf(channel: CoreChannel, types: ValueTypes, core: CoreDescription): Channel {
  const { ports, last, keep, bytesPerBeat = 1, clock } = channel;
  const clocks = [core.clock, core.secondClock?.port].filter(Boolean);
  const isClock = clock === undefined || clocks.includes(clock);
  checkConfig(isClock, "a channel's clock", `one of ${clocks.join(', ')}`, clock);
  checkInteger('bytesPerBeat', bytesPerBeat, 1, MAX_BYTES_PER_BEAT);
  const isSound = last === undefined ? !keep && bytesPerBeat === 1 : ports.length === 1;
  const rule = last === undefined ? 'given last, if it has keep or bytesPerBeat' : 'given one port';
  checkConfig(isSound, `the channel of ${ports.join(', ')}`, rule, Object.keys(channel).join(', '));
  const isGated = [channel.readyAfterValid, channel.validAfterReady].some(Boolean);
  const subject = `the ready of ${ports.join(', ')}`;
  checkConfig(!isGated || channel.ready !== undefined, subject, 'the name of a port', 'none');
  return {
    fields: fieldsOf(ports, types, last === undefined ? undefined : bytesPerBeat),
    packets:
      last === undefined
        ? undefined
        : { bytesPerBeat, last: controlSignal('last', last), keep: optionalSignal('keep', keep) },
    valid: controlSignal("a channel's valid", channel.valid),
    ready: optionalSignal("a channel's ready", channel.ready),
    onSecondClock: clock !== undefined && clock !== core.clock,
    isGated,
  };
}
