// What the parts of a core's bench share. A job is a burst: the bench loads its inputs into RAM,
// plays them to the core at full speed, and unloads the outputs. burst.ts lays out the same fields.

package lh_bench_pkg;
  // How a core can break its handshake.
  typedef enum logic [2:0] {
    NoFault,
    Unasked,   // An output that no input asked for
    Dropped,   // An output was withdrawn before it was taken
    Changed,   // An output changed before it was taken
    Overlong,  // More beats than the RAM holds
    Early,     // A pipeline's valid came before its latency
    Late,
    Unsteady   // A pipeline's valid moved while it was not enabled
  } fault_e;

  // How a burst is to be run. Times are in cycles of the bench's clock.
  typedef struct packed {
    logic [31:0] seed;
    logic [31:0] patience;          // The burst fails once nothing has moved for this long
    logic [31:0] reset_after;       // Not zero: a reset comes then, and the burst starts again
    logic [31:0] drain;             // How long to watch for more outputs after the last
    logic [15:0] opening_cycles;    // The length of a reset before the burst
    logic [15:0] reset_cycles;      // The length of a reset in mid-flight
    logic [15:0] recovery;          // The idle time before the first input
    logic [3:0]  first_half;        // With two clocks, half a period of each
    logic [3:0]  second_half;
    logic [2:0]  enable_pace;
    logic        opens_with_reset;
  } settings_t;

  typedef struct packed {
    logic [15:0] beats;
    logic [2:0]  pace;
  } source_settings_t;

  typedef struct packed {
    logic [15:0] items;             // The beats, or the packets, that are due
    logic [15:0] mark;              // The beat whose cycle is reported
    logic [2:0]  pace;
    logic        waits_for_valid;
  } sink_settings_t;

  typedef struct packed {
    logic prepare;    // High in a burst's first cycle
    logic rewind;     // High while the burst goes back to its first beat
    logic resetting;  // High while the core is to be in reset
    logic watching;   // High while the core's outputs count
    logic running;    // High while inputs may be offered
    logic draining;   // High after the last output
    logic jammed;     // High when nothing has moved for a while
  } phase_t;

  typedef struct packed {
    logic        timed_out;
    logic [31:0] cycles;
    logic [31:0] run_at;            // The cycle in which inputs were last let go
  } report_t;

  typedef struct packed {
    logic [15:0] offered;           // Beats offered so far
    logic        waiting;           // High if the last of them has not been taken
  } source_report_t;

  typedef struct packed {
    logic [2:0]  fault;
    logic [15:0] beats;             // Beats in RAM
    logic [15:0] items;
    logic [31:0] cycle;             // Of the fault, or else of the marked beat
  } sink_report_t;
endpackage
