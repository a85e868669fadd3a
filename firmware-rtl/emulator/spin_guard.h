#pragma once

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include <functional>
#include <utility>

// Stops the bench when one clock cycle never ends, as with a loop that has no way out. It counts
// processor time, so a busy machine cannot set it off.
class SpinGuard {
 public:
  // `last_act` runs before the bench stops, with the design held inside its loop.
  static void start(std::function<void()> last_act) {
    last_act_ = std::move(last_act);
    struct sigaction action = {};
    action.sa_handler = look;
    action.sa_flags = SA_RESTART;
    sigaction(SIGVTALRM, &action, nullptr);
    const itimerval period = {{0, kPeriodUs}, {0, kPeriodUs}};
    setitimer(ITIMER_VIRTUAL, &period, nullptr);
  }

  // One lives for the length of each cycle.
  SpinGuard() { state_ = kRunning; }
  ~SpinGuard() { state_ = kOutside; }

 private:
  enum { kOutside, kRunning, kSeenRunning };
  static constexpr int kPeriodUs = 400'000;
  static constexpr int kLastActSeconds = 5;

  static void look(int) {
    if (state_ == kRunning) {
      state_ = kSeenRunning;
    } else if (state_ == kSeenRunning) {
      static constexpr char kMessage[] = "\n@spin\n";
      write(STDERR_FILENO, kMessage, sizeof kMessage - 1);
      // The loop may have been stopped inside the C library, so the last act has a deadline.
      alarm(kLastActSeconds);
      last_act_();
      _exit(1);
    }
  }

  static inline std::function<void()> last_act_;
  static inline volatile sig_atomic_t state_ = kOutside;
};
