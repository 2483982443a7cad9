#include "web/app/widgets.hpp"

#include <algorithm>

namespace spreadlab::view {
namespace {

using namespace colours;

void draw_text(const std::string& text, ImFont* font, ImU32 colour, float reserved_px = 0) {
  ImGui::PushFont(font);
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::PushTextWrapPos(ImGui::GetContentRegionMax().x - reserved_px);
  ImGui::TextUnformatted(text.c_str());
  ImGui::PopTextWrapPos();
  ImGui::PopStyleColor();
  ImGui::PopFont();
}

float text_width(const std::string& text, const ImFont* font) {
  return font->CalcTextSizeA(font->FontSize, FLT_MAX, 0, text.c_str()).x;
}

void move_down(float px) { ImGui::SetCursorPosY(ImGui::GetCursorPosY() + px); }

void show_help_on_hover(const Control& control, const Theme& theme) {
  if (control.help.empty() || theme.for_touch || !ImGui::IsItemHovered()) return;
  const float width = ImGui::GetContentRegionAvail().x;
  const bool low = ImGui::GetItemRectMax().y > ImGui::GetIO().DisplaySize.y - theme.px(110);
  const float y = low ? ImGui::GetItemRectMin().y - theme.px(4) : ImGui::GetItemRectMax().y + theme.px(4);
  ImGui::SetNextWindowPos({ImGui::GetItemRectMin().x, y}, ImGuiCond_Always, {0, low ? 1.F : 0.F});
  ImGui::SetNextWindowSize({width, 0});
  if (!ImGui::BeginTooltip()) return;
  draw_text(control.help, theme.small, kInk);
  ImGui::EndTooltip();
}

/// Notes the item just drawn as something to press.
Target mark_target(Outcome& outcome) {
  if (ImGui::IsItemHovered()) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  return outcome.targets.emplace_back(Target{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()});
}

float button_width(const std::string& label, const Theme& theme) {
  return std::max(text_width(label, theme.body) + 2 * ImGui::GetStyle().FramePadding.x,
                  theme.target_height());
}

void draw_option(const Control& control, int index, const Theme& theme, Outcome& outcome) {
  const bool chosen = control.kind == "choice" && index == static_cast<int>(control.value);
  if (chosen) {
    for (const ImGuiCol part :
         {ImGuiCol_Button, ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive, ImGuiCol_Border}) {
      ImGui::PushStyleColor(part, kInk);
    }
    ImGui::PushStyleColor(ImGuiCol_Text, kWhite);
  }
  ImGui::PushID(index);
  ImGui::PushStyleVar(ImGuiStyleVar_FrameBorderSize, theme.px(1));
  const std::string& label = control.options[index];
  if (ImGui::Button(label.c_str(), {button_width(label, theme), theme.target_height()}))
    outcome.value = index;
  mark_target(outcome);
  ImGui::PopStyleVar();
  ImGui::PopID();
  if (chosen) ImGui::PopStyleColor(5);
}

void draw_options(const Control& control, const Theme& theme, Outcome& outcome) {
  if (!control.label.empty()) {
    draw_text(control.label, theme.body, kInk);
    show_help_on_hover(control, theme);
  }
  for (int index = 0; index < static_cast<int>(control.options.size()); ++index) {
    if (index > 0) {
      ImGui::SameLine();
      if (ImGui::GetContentRegionAvail().x < button_width(control.options[index], theme)) ImGui::NewLine();
    }
    draw_option(control, index, theme, outcome);
  }
  move_down(theme.px(6));
}

/// A rule, a title, and at most one button at its right.
void draw_heading(const Control& control, const Theme& theme, Outcome& outcome) {
  if (ImGui::GetCursorPosY() > ImGui::GetCursorStartPos().y) {
    const ImVec2 start = ImGui::GetCursorScreenPos() + ImVec2{0, theme.px(4)};
    const ImVec2 size{ImGui::GetContentRegionAvail().x, theme.px(1)};
    ImGui::GetWindowDrawList()->AddRectFilled(start, start + size, kRule);
    move_down(theme.px(16));
  }
  if (control.options.empty()) {
    draw_text(control.label, theme.bold, kInk);
    show_help_on_hover(control, theme);
    return;
  }
  const float top = ImGui::GetCursorPosY();
  const float width = button_width(control.options[0], theme);
  move_down(static_cast<int>((theme.target_height() - theme.bold->FontSize) / 2));
  draw_text(control.label, theme.bold, kInk, width);
  show_help_on_hover(control, theme);
  ImGui::SetCursorPos({ImGui::GetContentRegionMax().x - width, top});
  draw_option(control, 0, theme, outcome);
}

void draw_knob(ImVec2 centre, float radius, ImU32 colour, const Theme& theme) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  if (ImGui::IsItemHovered() || ImGui::IsItemActive())
    canvas.AddCircleFilled(centre, radius + theme.px(4), kHalo);
  canvas.AddCircleFilled(centre, radius, colour);
  canvas.AddCircleFilled(centre, radius - theme.px(2), kWhite);
}

void draw_slider(const Control& control, const Theme& theme, Outcome& outcome) {
  const float width = ImGui::GetContentRegionAvail().x;
  const float value_width = text_width(control.text, theme.bold);
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImVec2 value_position = ImGui::GetCursorScreenPos() + ImVec2{width - value_width, 0};
  canvas.AddText(theme.bold, theme.bold->FontSize, value_position, kInk, control.text.c_str());
  draw_text(control.label, theme.body, kInk, value_width + theme.px(8));
  show_help_on_hover(control, theme);

  move_down(-theme.px(theme.for_touch ? 12 : 8));
  const float padding = (theme.target_height() - theme.body->FontSize) / 2;
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, padding});
  ImGui::SetNextItemWidth(width);
  float position = control.value;
  const ImGuiSliderFlags flags = ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat;
  if (ImGui::SliderFloat("##slider", &position, 0, 1, "", flags)) outcome.value = position;
  ImGui::PopStyleVar();

  const auto [min, max] = mark_target(outcome);
  const float y = static_cast<int>((min.y + max.y) / 2);
  // ImGui keeps its grab two pixels inside the frame.
  const float inset = ImGui::GetStyle().GrabMinSize / 2 + 2;
  const float x = min.x + inset + std::clamp(position, 0.F, 1.F) * (width - 2 * inset);
  const float half = theme.px(2);
  canvas.AddRectFilled({min.x, y - half}, {max.x, y + half}, kRule, half);
  canvas.AddRectFilled({min.x, y - half}, {x, y + half}, kAccent, half);
  draw_knob({x, y}, theme.px(theme.for_touch ? 11 : 8), kAccent, theme);
  if (theme.for_touch) move_down(-theme.px(4));
}

void draw_toggle(const Control& control, const Theme& theme, Outcome& outcome) {
  const bool on = control.value != 0;
  const ImVec2 size{ImGui::GetContentRegionAvail().x, theme.target_height()};
  if (ImGui::InvisibleButton("##toggle", size)) outcome.value = on ? 0 : 1;
  show_help_on_hover(control, theme);
  const auto [min, max] = mark_target(outcome);
  const float y = static_cast<int>((min.y + max.y) / 2);
  const float radius = theme.px(10);
  const float left = max.x - theme.px(36);
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddText({min.x, y - theme.body->FontSize / 2}, kInk, control.label.c_str());
  canvas.AddRectFilled({left, y - radius}, {max.x, y + radius}, on ? kAccent : kRule, radius);
  draw_knob({on ? max.x - radius : left + radius, y}, radius, on ? kAccent : kMuted, theme);
}

}  // namespace

Outcome draw_control(const Control& control, const Theme& theme) {
  Outcome outcome;
  ImGui::PushID(control.id.c_str());
  if (control.kind == "heading") {
    draw_heading(control, theme, outcome);
  } else if (control.kind == "note") {
    draw_text(control.label, theme.small, kMuted);
    move_down(theme.px(6));
  } else if (control.kind == "slider") {
    draw_slider(control, theme, outcome);
  } else if (control.kind == "toggle") {
    draw_toggle(control, theme, outcome);
  } else {
    draw_options(control, theme, outcome);
  }
  ImGui::PopID();
  return outcome;
}

}  // namespace spreadlab::view
