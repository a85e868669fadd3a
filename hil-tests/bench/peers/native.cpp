// Times one kernel on the system's GMP or MPFR, and prints microseconds and then the results.
//
// Standard input: the precision; then an integer operation and its arguments in hexadecimal, or
// else steps of four words each. "set NAME HEX -" gives an input, scaled by 2^precision.

#include <gmp.h>
#include <mpfr.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <iostream>
#include <map>
#include <string>
#include <vector>

namespace {

// The same method as timing.ts: the best of five samples of at least 10 ms each.
double time_microseconds(const std::function<void()>& work) {
  double best = 1e300;
  for (long calls = 1, samples = 0; samples < 5;) {
    const auto started = std::chrono::steady_clock::now();
    for (long call = 0; call < calls; call++) work();
    const std::chrono::duration<double, std::micro> elapsed = std::chrono::steady_clock::now() - started;
    if (elapsed.count() < 1e4) {
      calls *= 2;
      continue;
    }
    best = std::min(best, elapsed.count() / calls);
    samples += elapsed.count() > 3e5 ? 5 : 1;
  }
  return best;
}

void run_integers(const std::string& op) {
  mpz_t args[3], z, rest;
  mpz_inits(z, rest, nullptr);
  for (auto& arg : args) {
    std::string text = "0";
    std::cin >> text;
    mpz_init_set_str(arg, text.c_str(), 16);
  }
  const std::map<std::string, std::function<void()>> calls = {
      {"mul", [&] { mpz_mul(z, args[0], args[1]); }},
      {"divrem", [&] { mpz_tdiv_qr(z, rest, args[0], args[1]); }},
      {"isqrt", [&] { mpz_sqrt(z, args[0]); }},
      {"modpow", [&] { mpz_powm(z, args[0], args[1], args[2]); }},
  };
  const double microseconds = time_microseconds(calls.at(op));
  gmp_printf(op == "divrem" ? "%f %Zx %Zx\n" : "%f %Zx\n", microseconds, z, rest);
}

void run_reals(long bits, std::string op) {
  std::map<std::string, __mpfr_struct> numbers;
  const auto named = [&](const std::string& name) {
    if (!numbers.count(name)) mpfr_init2(&numbers[name], bits);
    return &numbers[name];
  };
  const std::map<std::string, decltype(&mpfr_add)> binary = {
      {"fadd", mpfr_add}, {"fsub", mpfr_sub}, {"fmul", mpfr_mul}, {"fdiv", mpfr_div}};
  mpz_t scaled;
  mpz_init(scaled);
  std::vector<std::function<void()>> steps;
  for (std::string target, a, b; std::cin >> target >> a >> b; std::cin >> op) {
    const mpfr_ptr z = named(target);
    if (op == "set") {
      mpz_set_str(scaled, a.c_str(), 16);
      mpfr_set_z_2exp(z, scaled, -bits, MPFR_RNDN);
    } else if (op == "fsqrt") {
      steps.push_back([z, x = named(a)] { mpfr_sqrt(z, x, MPFR_RNDN); });
    } else if (op == "fshift") {
      steps.push_back([z, x = named(a), count = std::stol(b)] { mpfr_mul_2si(z, x, count, MPFR_RNDN); });
    } else {
      steps.push_back([z, x = named(a), y = named(b), call = binary.at(op)] { call(z, x, y, MPFR_RNDN); });
    }
  }
  const double microseconds = time_microseconds([&] {
    for (const auto& step : steps) step();
  });
  mpfr_mul_2si(named("z"), named("z"), bits, MPFR_RNDN);
  mpfr_get_z(scaled, named("z"), MPFR_RNDZ);
  gmp_printf("%f %Zx\n", microseconds, scaled);
}

}  // namespace

int main() {
  long bits;
  std::string op;
  std::cin >> bits >> op;
  if (op == "set") run_reals(bits, op);
  else run_integers(op);
}
