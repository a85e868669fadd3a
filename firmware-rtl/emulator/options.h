#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

struct Options {
  bool pty = false;
  // Exit when the first bytes have been dealt with.
  bool once = false;
  // Not zero: the far side of the pins pauses at random.
  uint32_t stall_seed = 0;
  // Chooses what registers and memories hold at power-up. Not zero.
  int noise_seed = 1;
  // The far side's link clock (the baud rate, for a UART) over the design's clock.
  double clock_ratio = 1;
  // The lanes' clock over the design's, if it has one.
  double lane_ratio = 1;
  // Where a build for waveforms or for coverage writes them.
  std::string record;
  // A cycle that the waveform must hold, however late it is.
  uint64_t record_until = 0;
  // Where else to look for the files of $readmemh.
  std::vector<std::string> data_folders;
};

inline Options parse_options(int argc, char** argv) {
  Options options;
  for (int i = 1; i < argc; i++) {
    const std::string name = argv[i];
    if (name == "--pty") {
      options.pty = true;
    } else if (name == "--once") {
      options.once = true;
    } else if (name == "--stall-seed" && i + 1 < argc) {
      options.stall_seed = static_cast<uint32_t>(std::strtoul(argv[++i], nullptr, 10));
    } else if (name == "--noise-seed" && i + 1 < argc) {
      options.noise_seed = std::atoi(argv[++i]);
    } else if (name == "--data-folder" && i + 1 < argc) {
      options.data_folders.push_back(argv[++i]);
    } else if (name == "--clock-ratio" && i + 1 < argc) {
      options.clock_ratio = std::strtod(argv[++i], nullptr);
    } else if (name == "--lane-ratio" && i + 1 < argc) {
      options.lane_ratio = std::strtod(argv[++i], nullptr);
    } else if (name == "--record" && i + 1 < argc) {
      options.record = argv[++i];
    } else if (name == "--record-until" && i + 1 < argc) {
      options.record_until = std::strtoull(argv[++i], nullptr, 10);
    } else if (name[0] != '+') {
      std::fprintf(stderr, "unknown option %s\n", argv[i]);
      std::exit(2);
    }
  }
  return options;
}
