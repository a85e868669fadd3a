// What to tell a user whose core broke its handshake, or hung.
import { abridge, formatInteger } from '../../../../protocol/integer-text.js';
import { patienceOf, takesPart, type Burst, type BurstOptions } from './burst.js';
import { SinkReader, type Outcome, type SinkOutcome } from './outcome.js';
import { channelName, type BufferedChannel, type CorePlan } from './plan.js';

export interface Breach {
  readonly text: string;
  /** In the burst. */
  readonly cycle: number;
  /** The case that it befell, or the last. */
  readonly caseIndex: number;
  readonly isHang: boolean;
}

/** The burst's first breach of the handshake, if it has one. */
export function breachOf(
  plan: CorePlan,
  burst: Burst,
  outcome: Outcome,
  options: BurstOptions = {},
): Breach | undefined {
  if (!outcome.timedOut && outcome.sinks.every(({ breach }) => !breach)) return undefined;
  const sinks = plan.sinks.map((channel, index) => {
    const sink = outcome.sinks[index] as SinkOutcome;
    const due = [...burst.cases.entries()].filter(([, inputs]) => takesPart(channel, inputs));
    const caseIndex = due[sink.items]?.[0] ?? burst.cases.length - 1;
    return { channel, sink, caseIndex, isOwed: sink.items < due.length };
  });
  const [first] = sinks
    .filter(({ sink }) => sink.breach)
    .sort((a, b) => a.sink.cycle - b.sink.cycle);
  if (first) {
    const text = breachText(plan, first.channel, first.sink, outcome);
    return { text, cycle: first.sink.cycle, caseIndex: first.caseIndex, isHang: false };
  }
  const owed = sinks.filter(({ isOwed }) => isOwed);
  const missing = owed.map(({ channel, sink }) =>
    channel.packets && endsInPacket(channel, sink, outcome)
      ? `the packet on ${channelName(channel)} never ended with ${channel.packets.last.text}`
      : `${channelName(channel)} never came`,
  );
  return {
    text: hangText(plan, burst, outcome, missing, options),
    cycle: Math.max(0, outcome.cycles - patienceOf(plan, burst, options) - 2),
    caseIndex: Math.min(burst.cases.length - 1, ...owed.map(({ caseIndex }) => caseIndex)),
    isHang: true,
  };
}

/** The port that says that a sink's outputs are there. */
function validOf({ protocol }: CorePlan, { valid }: BufferedChannel): string | undefined {
  if (protocol.kind === 'channels') return valid?.text;
  return (protocol.kind === 'pipeline' ? protocol.validOut : protocol.done[0])?.text;
}

function beatAt(
  channel: BufferedChannel,
  sink: SinkOutcome,
  outcome: Outcome,
  fromEnd: number,
): [string, bigint][] {
  const reader = new SinkReader(channel, sink, outcome);
  reader.beat = sink.beats - fromEnd;
  return reader.ports();
}

function endsInPacket(channel: BufferedChannel, sink: SinkOutcome, outcome: Outcome): boolean {
  return sink.beats > 0 && beatAt(channel, sink, outcome, 1)[0]?.[1] === 0n;
}

const hex = (value = 0n): string => abridge(formatInteger(value));

function breachText(
  plan: CorePlan,
  channel: BufferedChannel,
  sink: SinkOutcome,
  outcome: Outcome,
): string {
  const { protocol } = plan;
  const valid = validOf(plan, channel);
  const { enable, latency } =
    protocol.kind === 'pipeline' ? protocol : { enable: undefined, latency: 0 };
  const gate = (enable ?? channel.ready)?.text;
  switch (sink.breach) {
    case 'dropped':
      return `${valid} fell while ${gate} was low, so an output was lost`;
    case 'changed': {
      const [before, after] = [
        beatAt(channel, sink, outcome, 2),
        beatAt(channel, sink, outcome, 1),
      ];
      const changes = before.flatMap(([port, value], index) => {
        const now = after[index]?.[1];
        return now === value ? [] : `${port} changed from ${hex(value)} to ${hex(now)}`;
      });
      return `${changes.join(', and ')} while ${valid} was high and ${gate} was low`;
    }
    case 'overlong':
      return `a packet on ${channelName(channel)} did not end within the ${channel.depth - 1} beats that the bench holds`;
    case 'early':
      return `${valid} was high when no output was due, ${latency} enabled cycles after an input`;
    case 'late':
      return `${valid} was low when an output was due, ${latency} enabled cycles after its input`;
    case 'unsteady':
      return `${valid} changed while ${gate} was low`;
    default:
      return protocol.kind === 'request'
        ? `${valid} was high and then fell, with no ${protocol.start.text} to ask for it`
        : `${valid} offered an output that no input asked for`;
  }
}

function hangText(
  plan: CorePlan,
  burst: Burst,
  outcome: Outcome,
  missing: readonly string[],
  { timeoutCycles = plan.timeoutCycles }: BurstOptions,
): string {
  const { protocol } = plan;
  const untaken = plan.sources.flatMap((channel, index) =>
    channel.ready && outcome.sources[index]?.waiting
      ? `${channel.ready.text} never took ${channelName(channel)}`
      : [],
  );
  const isUnready = protocol.kind === 'request' && protocol.ready && !outcome.sources[0]?.waiting;
  const causes = [
    ...missing,
    ...untaken,
    ...(isUnready ? [`${protocol.ready.text} stayed low`] : []),
  ];
  const waited = burst.waitsForValid ? '. A valid must not wait for its ready' : '';
  return `it hung: ${causes.join(', and ')}, in ${timeoutCycles} cycles (timeoutCycles)${waited}`;
}
