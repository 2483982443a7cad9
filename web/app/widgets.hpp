#pragma once

#include <optional>
#include <string>
#include <vector>

#include "web/app/theme.hpp"

namespace spreadlab::view {

/// One row of the panel, as web/page/panel/controls.ts describes it.
struct Control {
  std::string kind;  ///< heading, note, slider, toggle, choice or buttons.
  std::string id;
  std::string label;
  std::string text;  ///< A slider's value in words.
  std::string help;
  std::vector<std::string> options;
  float value = 0;  ///< A slider's position from 0 to 1, a toggle's 0 or 1, or the index of a choice.
};

/// Where a slider, a toggle or an option was drawn.
struct Target {
  ImVec2 min;
  ImVec2 max;
};

struct Outcome {
  std::optional<float> value;  ///< What the user has just set or pressed.
  std::vector<Target> targets;
};

Outcome draw_control(const Control& control, const Theme& theme);

}  // namespace spreadlab::view
