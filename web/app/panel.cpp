#include "web/app/panel.hpp"

#include <SDL.h>
#include <imgui_impl_opengl3.h>
#include <imgui_impl_sdl2.h>

#include <utility>

namespace spreadlab::view {

Panel::Panel(FontFiles fonts, const std::string& page_title) : fonts_(std::move(fonts)) {
  // SDL would otherwise swallow every key pressed in the page.
  SDL_SetHint(SDL_HINT_EMSCRIPTEN_KEYBOARD_ELEMENT, "#canvas");
  if (!context_.exists() || SDL_VideoInit(nullptr) != 0) return;
  // The wheel scrolls the page.
  SDL_EventState(SDL_MOUSEWHEEL, SDL_DISABLE);
  // SDL renames the page after its window.
  window_ = SDL_CreateWindow(page_title.c_str(), 0, 0, 1, 1, 0);
  if (!works()) return;

  context_.make_current();
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui_ImplSDL2_InitForOther(window_);
  ImGui_ImplOpenGL3_Init("#version 300 es");
}

Panel::~Panel() {
  if (!works()) return;
  context_.make_current();
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplSDL2_Shutdown();
  ImGui::DestroyContext();
  SDL_DestroyWindow(window_);
  SDL_VideoQuit();
}

void Panel::begin_frame(const PanelSize& size) {
  context_.make_current();
  int width_px = 0;
  int height_px = 0;
  SDL_GetWindowSize(window_, &width_px, &height_px);
  if (width_px != size.width_px || height_px != size.height_px) {
    SDL_SetWindowSize(window_, size.width_px, size.height_px);
  }
  if (theme_.pixel_ratio != size.pixel_ratio || theme_.for_touch != size.for_touch) {
    ImGui_ImplOpenGL3_DestroyDeviceObjects();
    theme_ = apply_theme(fonts_, size.pixel_ratio, size.for_touch);
  }
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) ImGui_ImplSDL2_ProcessEvent(&event);
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplSDL2_NewFrame();
  ImGui::NewFrame();
}

PanelPicture Panel::draw(std::span<const Control> controls, const PanelSize& size) {
  begin_frame(size);
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {size.margin_px, theme_.px(16)});
  ImGui::Begin("Controls", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBackground |
                   ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoNav);
  ImGui::PopStyleVar();

  PanelPicture picture;
  for (const Control& control : controls) picture.outcomes.push_back(draw_control(control, theme_));
  ImGui::Dummy({0, theme_.px(4)});
  picture.height_px = ImGui::GetCursorPosY();
  ImGui::End();
  ImGui::Render();

  const ImVec4 paper = ImGui::GetStyleColorVec4(ImGuiCol_WindowBg);
  glViewport(0, 0, size.width_px, size.height_px);
  glClearColor(paper.x, paper.y, paper.z, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  return picture;
}

}  // namespace spreadlab::view
