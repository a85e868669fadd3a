#pragma once

#include <cstdio>
#include <cstdlib>

#include "Vlonghand_top.h"
#include "host.h"
#include "options.h"
#include "settle.h"
#include "stalls.h"

// One of the chip's two flags. With stalls it rises after 1 byte, then after 2, and so on past the
// longest burst, so that it meets every offset of one; and it stays up for a random time.
class Flag {
 public:
  explicit Flag(uint32_t stall_seed) : enabled_(stall_seed != 0), stalls_(stall_seed) {}

  bool ready(bool byte_moved) {
    if (!enabled_) return true;
    if (paused_) {
      paused_ = stalls_.now();
    } else if (byte_moved && ++moved_ == run_) {
      run_ = run_ % kLongestRun + 1;
      moved_ = 0;
      paused_ = true;
    }
    return !paused_;
  }

 private:
  static constexpr int kLongestRun = 300;
  const bool enabled_;
  Stalls stalls_;
  int run_ = 1, moved_ = 0;
  bool paused_ = false;
};

// The FIFO side of an FT232H in synchronous mode. It stops the bench if the design breaks the
// bus's rules. The USB side is in host/link/ftdi/model.ts.
class Pins {
 public:
  Pins(Vlonghand_top& top, Line& line, const Options& options)
      : top_(top), line_(line), rxf_(options.stall_seed), txe_(options.stall_seed), edges_per_cycle_(options.clock_ratio) {
    top_.ft_rxf_ni = top_.ft_txe_ni = 1;
  }

  bool busy() const { return line_.clocked && (line_.has_input() || !top_.ft_wr_no || !top_.ft_oe_no); }

  void cycle() {
    top_.clk_i = top_.ft_clk_i = 0;
    settle(top_);
    top_.clk_i = 1;
    settle(top_);
    if (!line_.clocked) return;
    for (phase_ += edges_per_cycle_; phase_ >= 1; phase_ -= 1) chip_edge();
  }

 private:
  // The design's flip-flops hold noise until its reset has crossed to this clock.
  static constexpr int kSettlingEdges = 4;

  void chip_edge() {
    if (top_.ft_clk_i) {
      top_.ft_clk_i = 0;
      settle(top_);
    }
    const bool settled = edges_ == kSettlingEdges;
    const bool enabled = !top_.ft_oe_no;
    if (settled) check(enabled);
    else edges_++;
    const bool reads = !top_.ft_rd_no && !top_.ft_rxf_ni;
    const bool writes = !top_.ft_wr_no && !top_.ft_txe_ni;
    if (reads) line_.take();
    if (writes) line_.give(top_.ft_drive_o ? top_.ft_data_o : 0xff);
    was_enabled_ = enabled;
    was_driven_ = top_.ft_drive_o;

    top_.ft_clk_i = 1;
    settle(top_);
    top_.ft_rxf_ni = !(rxf_.ready(reads) && settled && line_.has_input());
    top_.ft_txe_ni = !(txe_.ready(writes) && settled);
    top_.ft_data_i = !top_.ft_oe_no && !top_.ft_rxf_ni ? line_.peek() : 0xa5;
  }

  void check(bool enabled) const {
    if ((top_.ft_drive_o && (enabled || was_enabled_)) || (enabled && was_driven_)) {
      broke("both ends drove the data bus, or it had no cycle to turn round");
    }
    if (!top_.ft_rd_no && !(enabled && was_enabled_)) broke("RD# fell less than a cycle after OE#");
  }

  [[noreturn]] static void broke(const char* rule) {
    std::fprintf(stderr, "FT245 bus: %s\n", rule);
    std::exit(1);
  }

  Vlonghand_top& top_;
  Line& line_;
  Flag rxf_, txe_;
  const double edges_per_cycle_;
  double phase_ = 0;
  int edges_ = 0;
  bool was_enabled_ = false, was_driven_ = false;
};
