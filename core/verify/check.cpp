#include "core/verify/check.hpp"

#include <fmt/core.h>

namespace spreadlab::verify {

std::string section_text(const Section& section) {
  const auto line = [](const std::string& name, const std::string& found, const std::string& expected,
                       const std::string& tolerance, const char* verdict) {
    const std::string text =
        fmt::format("  {:<56}{:>12}{:>12}{:>10}  {}", name, found, expected, tolerance, verdict);
    return text.substr(0, text.find_last_not_of(' ') + 1) + '\n';
  };
  const auto figure = [](double value) {
    if (std::abs(value) >= 1e4 && std::abs(value) < 1e11) return fmt::format("{:.0f}", value);
    return value != 0 && std::abs(value) < 1e-2 ? fmt::format("{:.1e}", value) : fmt::format("{:.6g}", value);
  };
  std::string text = section.title + '\n' + line("", "found", "expected", "within", "");
  for (const Check& check : section.checks) {
    const bool judged = std::isfinite(check.tolerance);
    const char* verdict = !check.passed() ? "FAILED" : judged ? "ok" : "";
    text += line(check.name, figure(check.found), figure(check.expected),
                 judged ? fmt::format("{:.2g}", check.tolerance) : "", verdict);
  }
  return text;
}

}  // namespace spreadlab::verify
