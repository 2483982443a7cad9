#pragma once

#include <span>
#include <string>
#include <vector>

#include "web/app/gl.hpp"
#include "web/app/theme.hpp"
#include "web/app/widgets.hpp"

struct SDL_Window;

namespace spreadlab::view {

struct PanelSize {
  int width_px = 0;
  int height_px = 0;
  float pixel_ratio = 1;
  float margin_px = 0;
  bool for_touch = false;
};

struct PanelPicture {
  std::vector<Outcome> outcomes;  ///< One a control.
  float height_px = 0;            ///< What the controls need. The page scrolls the canvas.
};

/// The control panel: Dear ImGui in an SDL window, which is the page's #canvas. There can be only one.
class Panel {
 public:
  Panel(FontFiles fonts, const std::string& page_title);
  ~Panel();
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;

  bool works() const { return window_ != nullptr; }

  /// Takes the input since the last call, and draws.
  PanelPicture draw(std::span<const Control> controls, const PanelSize& size);

 private:
  void begin_frame(const PanelSize& size);

  GlContext context_{"#canvas"};
  SDL_Window* window_ = nullptr;
  FontFiles fonts_;
  Theme theme_;
};

}  // namespace spreadlab::view
