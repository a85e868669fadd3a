#pragma once

#include <cstdint>
#include <cstdio>
#include <string>

#include "Vlonghand_top.h"
#include "core_waveform.h"
#include "options.h"
#include "spin_guard.h"
#if VM_TRACE_FST
#include "verilated_fst_c.h"
using Trace = VerilatedFstC;
#elif VM_TRACE
#include "verilated_vcd_c.h"
using Trace = VerilatedVcdC;
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

// Writes the waveform or the coverage counts, in a build that has them.
class Recorder {
 public:
  Recorder(Vlonghand_top& top, const Options& options) : top_(top), path_(options.record) {
#if VM_TRACE
    if (options.record_until + kCyclesAfter > kMostCycles) first_ = options.record_until + kCyclesAfter - kMostCycles;
    // A failed assertion then lets its cycle end, so that the waveform shows what broke it.
    top_.contextp()->fatalOnError(false);
    top_.contextp()->traceEverOn(true);
    top_.trace(&trace_, 99);
    if (kCoreAlone) trace_.set_time_resolution("1ns");
    trace_.open(path_.c_str());
#endif
  }

  // Called after each rising edge. `is_noise` is true until the power-up's reset has ended.
  void sample(bool is_noise) {
#if VM_TRACE
    if (kCoreAlone && cycles_ > 0 && top_.contextp()->gotFinish()) {
      std::fprintf(stderr, "@stopped-after %s\n", std::to_string(cycles_ - 1).c_str());
    }
    // A core's clock stands still between jobs, so leaving those cycles out leaves no gap.
    if (kCoreAlone && (is_noise || !core_is_active)) return;
    const uint64_t cycle = cycles_++;
    if (cycle < first_ || cycle - first_ >= kMostCycles) return;
    trace_.dump(kPeriod * cycle);
    {
      SpinGuard guard;
      top_.clk_i = 0;
      top_.eval();
    }
    trace_.dump(kPeriod * cycle + kPeriod / 2);
#endif
  }

  // The waveform ends here, since an FST file can be read only once it is closed.
  void save() {
#if VM_TRACE
    trace_.close();
    first_ = UINT64_MAX;
#endif
#if VM_COVERAGE
    // By a rename, so that nobody sums up half a file.
    const std::string draft = path_ + ".draft";
    top_.contextp()->coveragep()->write(draft.c_str());
    std::rename(draft.c_str(), path_.c_str());
#endif
  }

 private:
  Vlonghand_top& top_;
  const std::string path_;
#if VM_TRACE
  static constexpr bool kCoreAlone = LONGHAND_CORE_WAVEFORM;
  // A core's is in nanoseconds. A whole design's is in picoseconds: 75 MHz.
  static constexpr uint64_t kPeriod = kCoreAlone ? 10 : 13334;
  // Keeps the file to a few hundred megabytes at most.
  static constexpr uint64_t kMostCycles = 100000;
  // How many cycles the file holds from that of --record-until on.
  static constexpr uint64_t kCyclesAfter = 1000;
  Trace trace_;
  uint64_t first_ = 0, cycles_ = 0;
#endif
};
