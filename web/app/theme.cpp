#include "web/app/theme.hpp"

#include <cmath>
#include <utility>

namespace spreadlab::view {
namespace {

ImFont* add_font(std::vector<uint8_t>& file, float size_px) {
  // Whatever the file has of Latin, Greek, punctuation and arithmetic.
  static const ImWchar ranges[] = {0x20, 0x3FF, 0x2010, 0x22FF, 0};
  // ImGui measures a font from descender to ascender, and CSS by the em.
  constexpr float kHeightPerEm = 1.21F;
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  config.OversampleH = size_px < 20 ? 2 : 1;
  config.PixelSnapH = config.OversampleH == 1;
  config.RasterizerMultiply = size_px < 20 ? 1.15F : 1;
  return ImGui::GetIO().Fonts->AddFontFromMemoryTTF(file.data(), static_cast<int>(file.size()),
                                                    std::round(size_px * kHeightPerEm), &config, ranges);
}

void set_style(const Theme& theme) {
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = {theme.px(12), theme.px(10)};
  style.WindowBorderSize = 0;
  style.WindowRounding = style.PopupRounding = style.FrameRounding = theme.px(6);
  style.PopupBorderSize = theme.px(1);
  style.FramePadding = {theme.px(11), 0};
  style.ItemSpacing = {theme.px(6), theme.px(6)};
  style.GrabMinSize = theme.px(20);

  using namespace colours;
  for (const auto& [index, colour] : std::initializer_list<std::pair<ImGuiCol, ImU32>>{
           {ImGuiCol_WindowBg, kPaper},
           {ImGuiCol_PopupBg, kWhite},
           {ImGuiCol_Text, kInk},
           {ImGuiCol_Border, kRule},
           {ImGuiCol_Button, kWhite},
           {ImGuiCol_ButtonHovered, kHover},
           {ImGuiCol_ButtonActive, kRule},
           // A slider's track and knob are drawn over ImGui's own.
           {ImGuiCol_FrameBg, kClear},
           {ImGuiCol_FrameBgHovered, kClear},
           {ImGuiCol_FrameBgActive, kClear},
           {ImGuiCol_SliderGrab, kClear},
           {ImGuiCol_SliderGrabActive, kClear},
       }) {
    style.Colors[index] = ImGui::ColorConvertU32ToFloat4(colour);
  }
}

}  // namespace

float Theme::px(float css_px) const { return std::round(css_px * pixel_ratio); }

Theme apply_theme(FontFiles& files, float pixel_ratio, bool for_touch) {
  Theme theme{pixel_ratio, for_touch};
  ImGui::GetIO().Fonts->Clear();
  theme.body = add_font(files.regular, 14 * pixel_ratio);
  theme.bold = add_font(files.bold, 14 * pixel_ratio);
  theme.small = add_font(files.regular, 12.5F * pixel_ratio);
  set_style(theme);
  return theme;
}

}  // namespace spreadlab::view
