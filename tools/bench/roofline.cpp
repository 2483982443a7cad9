#include "tools/bench/roofline.hpp"

#include <fmt/core.h>

#include <cmath>
#include <fstream>
#include <stdexcept>

namespace spreadlab::bench {
namespace {

constexpr double kMostBytes = 80;
constexpr double kFewestBytes = 1;

double x_of(double bytes) {
  return 60 + 620 * std::log(kMostBytes / bytes) / std::log(kMostBytes / kFewestBytes);
}

std::string text(double x, double y, const std::string& words, const char* anchor,
                 const char* colour = "#555") {
  return fmt::format("<text x='{:.0f}' y='{:.0f}' text-anchor='{}' fill='{}'>{}</text>\n", x, y, anchor,
                     colour, words);
}

}  // namespace

void draw_roofline(const std::filesystem::path& file, double gigabytes_per_second,
                   double in_cache_giga_updates, const std::vector<RooflinePoint>& points) {
  const double top = 1.6 * in_cache_giga_updates;
  const double bottom = 0.8 * gigabytes_per_second / kMostBytes;
  const auto y_of = [&](double rate) { return 40 + 300 * std::log(top / rate) / std::log(top / bottom); };

  std::string svg =
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 400' font-family='sans-serif' "
      "font-size='13'>\n"
      "<rect width='720' height='400' fill='white'/>\n";
  svg += text(20, 24, "G cell updates a second", "start");
  svg += text(370, 388, "Bytes to and from memory for each update (fewer to the right)", "middle");
  for (int power = static_cast<int>(std::ceil(std::log2(bottom))); std::exp2(power) < top; ++power) {
    const double y = y_of(std::exp2(power));
    svg += fmt::format("<path d='M60 {:.0f}H680' stroke='#e4e4e4'/>\n", y);
    svg += text(52, y + 4, fmt::format("{:g}", std::exp2(power)), "end");
  }
  for (int bytes = 64; bytes >= 1; bytes /= 2) svg += text(x_of(bytes), 362, std::to_string(bytes), "middle");

  const double roof = y_of(in_cache_giga_updates);
  svg += fmt::format("<path d='M60 {:.0f}L{:.0f} {:.0f}H680' fill='none' stroke='#222' stroke-width='2'/>\n",
                     y_of(gigabytes_per_second / kMostBytes),
                     x_of(gigabytes_per_second / in_cache_giga_updates), roof);
  svg +=
      text(680, roof - 8, fmt::format("Row kernel in cache: {:.2g}", in_cache_giga_updates), "end", "#222");
  svg += text(x_of(16) - 10, y_of(gigabytes_per_second / 16) - 6,
              fmt::format("Memory: {:.0f} GB/s", gigabytes_per_second), "end", "#222");
  for (const RooflinePoint& point : points) {
    const double x = x_of(point.bytes_per_update);
    const double y = y_of(point.giga_updates);
    svg += fmt::format("<circle cx='{:.0f}' cy='{:.0f}' r='5' fill='#b3261e'/>\n", x, y);
    svg += text(x + 8, y + 16, fmt::format("{}: {:.2g}", point.name, point.giga_updates), "start", "#b3261e");
  }
  std::ofstream out(file);
  if (!(out << svg << "</svg>\n" << std::flush)) throw std::runtime_error("cannot write " + file.string());
}

}  // namespace spreadlab::bench
