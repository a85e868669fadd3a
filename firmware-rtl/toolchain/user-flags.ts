import { isUsersFile, type RtlFile } from '../verilog.js';

/** Verilator stops at these even under -Wno-fatal, though other simulators take the code. */
const TOLERATED_ERRORS = [
  ...['ENUMVALUE', 'BLKANDNBLK', 'PROCASSWIRE', 'CONTASSREG', 'PKGNODECL', 'BADSTDPRAGMA'],
  ...['BADVLTPRAGMA', 'ENUMITEMWIDTH', 'ZEROREPL'],
];
/** These say only that delays are ignored, or that a name is changed in the C++. */
const IDLE_WARNINGS = ['TIMESCALEMOD', 'STMTDLY', 'ASSIGNDLY', 'RISEFALLDLY', 'SYMRSVDWORD'];

const FLAGS = [
  // -Wfuture lets an older Verilator pass over a name that it does not know.
  ...[...TOLERATED_ERRORS, ...IDLE_WARNINGS].flatMap((name) => [
    `-Wfuture-${name}`,
    `-Wno-${name}`,
  ]),
  // Verilator 5.006 must unroll a loop that resets a memory. It allows generate loops 16 times as long.
  ...['--unroll-count', '260'],
];

/** What Verilator needs, besides `-Wno-fatal --no-timing`, to take users' RTL. Ours needs nothing. */
export function userRtlFlags(files: readonly RtlFile[]): readonly string[] {
  return files.some(isUsersFile) ? FLAGS : [];
}
