#pragma once

#include <imgui.h>

#include <cstdint>
#include <vector>

namespace spreadlab::view {

/// The same colours as web/page/styles/base.css.
namespace colours {
constexpr ImU32 kPaper = IM_COL32(0xF8, 0xF7, 0xF4, 0xFF);
constexpr ImU32 kWhite = IM_COL32(0xFF, 0xFF, 0xFF, 0xFF);
constexpr ImU32 kInk = IM_COL32(0x1B, 0x1A, 0x1F, 0xFF);
constexpr ImU32 kMuted = IM_COL32(0x5F, 0x5C, 0x66, 0xFF);
constexpr ImU32 kRule = IM_COL32(0xD9, 0xD6, 0xCF, 0xFF);
constexpr ImU32 kHover = IM_COL32(0xEC, 0xE9, 0xE2, 0xFF);
constexpr ImU32 kAccent = IM_COL32(0xB5, 0x2B, 0x4F, 0xFF);
constexpr ImU32 kHalo = IM_COL32(0xB5, 0x2B, 0x4F, 0x28);
constexpr ImU32 kClear = IM_COL32(0, 0, 0, 0);
}  // namespace colours

/// TrueType files.
struct FontFiles {
  std::vector<uint8_t> regular;
  std::vector<uint8_t> bold;
};

/// ImGui works in the screen's own pixels, which keeps it sharp at any pixel ratio.
struct Theme {
  float pixel_ratio = 0;
  bool for_touch = false;
  ImFont* body = nullptr;
  ImFont* bold = nullptr;
  ImFont* small = nullptr;

  /// CSS pixels as a whole number of the screen's.
  float px(float css_px) const;
  /// The height of anything that is pressed.
  float target_height() const { return px(for_touch ? 44 : 30); }
};

/// Replaces ImGui's style and fonts. The files must outlive the fonts.
Theme apply_theme(FontFiles& files, float pixel_ratio, bool for_touch);

}  // namespace spreadlab::view
