// Tells the emulator's recorder in which cycles a user's core runs. It is bound into the core's
// bench in a build for waveforms, and is no part of the design.

module lh_core_probe (
  input logic active_i
);
  always_comb $c("core_is_active = ", active_i, ";");
endmodule

bind lh_bench_control lh_core_probe u_probe (.active_i(active_o));
