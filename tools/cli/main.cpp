#include <fmt/core.h>

#include <csignal>
#include <cstdio>
#include <exception>
#include <new>
#include <string_view>

#include "core/base/error.hpp"
#include "tools/cli/command.hpp"

namespace spreadlab::cli {

// Each is defined in the file of its command.
void add_run(Command program);
void add_check(Command program);
void add_verify(Command program);
void add_scenarios(Command program);
void add_commuting(Command program);
void add_cases(Command program);
void add_fit(Command program);
void add_forecast(Command program);
void add_backtest(Command program);
void add_describe(Command program);
void add_bench(Command program);
[[noreturn]] void become_bench(char** arguments);

namespace {

void add_commands(Command program) {
  add_run(program);
  add_check(program);
  add_verify(program);
  add_scenarios(program);
  add_commuting(program);
  add_cases(program);
  add_fit(program);
  add_forecast(program);
  add_backtest(program);
  add_describe(program);
  add_bench(program);
  program.footer(
      "Try:  spreadlab run us-outbreak --coarsen 4 --out results --png infected\n"
      "Exit status: 0 on success, 2 for bad input, 1 for any other failure.");
}

int fail(int status, std::string_view message) {
  std::fputs(fmt::format("spreadlab: {}\n", message).c_str(), stderr);
  return status;
}

}  // namespace
}  // namespace spreadlab::cli

int main(int argc, char** argv) {
  using namespace spreadlab::cli;
  // A write past the limit on file size should fail like any other, not kill the program.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    if (argc > 1 && std::string_view(argv[1]) == "bench") become_bench(argv + 1);
    dispatch(argc, argv, add_commands);
    return std::fflush(stdout) == 0 && std::ferror(stdout) == 0 ? 0
                                                                : fail(1, "the output could not be written");
  } catch (const spreadlab::InputError& error) {
    return fail(2, error.what());
  } catch (const std::bad_alloc&) {
    return fail(1, "there is not enough memory; a coarser map (--coarsen) needs less");
  } catch (const std::exception& error) {
    return fail(1, error.what());
  }
}
