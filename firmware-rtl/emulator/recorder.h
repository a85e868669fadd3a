#pragma once

#include <cstdint>
#include <cstdio>
#include <string>

#include "Vlonghand_top.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

// Writes the waveform or the coverage counts, in a build that has them.
class Recorder {
 public:
  Recorder(Vlonghand_top& top, const std::string& path) : top_(top), path_(path) {
#if VM_TRACE
    top_.contextp()->traceEverOn(true);
    top_.trace(&trace_, 99);
    trace_.open(path_.c_str());
#endif
  }

  // Called after each rising edge. The falling edge changes nothing but the clock.
  void sample(uint64_t cycle) {
#if VM_TRACE
    if (cycle >= kMostCycles) return;
    trace_.dump(kPeriod * cycle);
    top_.clk_i = 0;
    top_.eval();
    trace_.dump(kPeriod * cycle + kPeriod / 2);
#endif
  }

  void save() {
#if VM_TRACE
    trace_.flush();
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
  // In picoseconds: 75 MHz.
  static constexpr uint64_t kPeriod = 13334;
  // Keeps the file to a few hundred megabytes at most.
  static constexpr uint64_t kMostCycles = 100000;
  VerilatedVcdC trace_;
#endif
};
