// Turns the clock of a Verilated top level and plays the far side of its pins.
// It knows nothing of frames or arithmetic: bytes in, bytes out.
//
//   stdin, stdout  the link's bytes, unless --pty puts them on a pseudo-terminal.
//                  With FIFO pins they come in steps: see fifo_pins.h
//   descriptor 3   commands from the parent; the bench exits when it closes

#include <csignal>

#include "data_files.h"
#include "host.h"
#include "lane_clock.h"
#include "options.h"
#include "recorder.h"
#include "rest.h"
#include "spin_guard.h"
#include "verilated.h"
#include LONGHAND_PINS_HEADER

namespace {

// Cycles between looks at the host. More saves system calls; fewer answers sooner.
constexpr int kSliceCycles = 4096;
constexpr int kResetCycles = 16;
// The design stopped itself, as the contract checker does.
constexpr int kFinishStatus = 4;

class Bench {
 public:
  Bench(VerilatedContext& context, const Options& options)
      : top_(&context),
        host_(options.pty),
        pins_(top_, host_.line(), options),
        lane_clock_(top_, options),
        recorder_(top_, options) {}

  void run(bool once) {
    power_up();
    for (bool fed = false;;) {
      // Halted pins hold every clock still until the host says more.
      const bool resting = pins_.halted() || (quiet_ >= kQuietCycles && !pins_.busy());
      if (once && fed && resting) return;
      const bool blocked = host_.line().output_backed_up();
      for (char command : host_.exchange(resting || blocked)) obey(command);
      if (host_.line().output_backed_up()) continue;
      fed |= host_.line().has_input();
      if (pins_.busy()) quiet_ = 0;
      // A design that is coming to rest gets there before its reply leaves, in case it fails on the way.
      for (int i = 0; (i < kSliceCycles || quiet_ > 0) && quiet_ < kQuietCycles && !pins_.halted(); i++) {
        cycle();
        quiet_ = top_.active_o || pins_.busy() ? 0 : quiet_ + 1;
      }
    }
  }

 private:
  // Assertions are off until the reset has cleared the noise.
  void power_up() {
    top_.clk_i = 0;
    top_.rst_i = 1;
    top_.eval();
    top_.contextp()->assertOn(false);
    SpinGuard::start([this] { recorder_.save(); });
    reset();
    top_.contextp()->assertOn(true);
  }

  void cycle() {
    {
      SpinGuard guard;
      lane_clock_.cycle();
      pins_.cycle();
    }
    recorder_.sample(++cycles_ <= kResetCycles);
    if (top_.contextp()->gotFinish()) {
      recorder_.save();
      std::exit(kFinishStatus);
    }
  }

  void reset() {
    top_.rst_i = 1;
    for (int i = 0; i < kResetCycles; i++) cycle();
    top_.rst_i = 0;
    quiet_ = 0;
  }

  // 'r' resets; 's' saves the record. Any command gets the cycle count.
  void obey(char command) {
    if (command == 'r') reset();
    if (command == 's') recorder_.save();
    host_.tell(std::to_string(cycles_));
  }

  Vlonghand_top top_;
  Host host_;
  Pins pins_;
  LaneClock lane_clock_;
  Recorder recorder_;
  uint64_t cycles_ = 0;
  int quiet_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  const Options options = parse_options(argc, argv);
  std::signal(SIGPIPE, SIG_IGN);
  // Ctrl-C reaches the whole process group. The parent decides what it means.
  std::signal(SIGINT, SIG_IGN);
  VerilatedContext context;
  context.threads(1);
  context.commandArgs(argc, argv);
  // Registers and memories start as noise, so a design that leans on zeros is caught.
  context.randReset(2);
  context.randSeed(options.noise_seed);
  data_folders = options.data_folders;
  Bench(context, options).run(options.once);
}
