#include "web/app/map_renderer.hpp"

#include <vector>

#include "shaders.h"

namespace spreadlab::view {
namespace {

constexpr int kLevels = 256;
constexpr int kRegionsPerRow = 1024;

void describe_attribute(GLuint location, int floats, int stride_floats, size_t first_float) {
  glEnableVertexAttribArray(location);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes an offset as a pointer.
  const auto* offset = reinterpret_cast<const void*>(first_float * sizeof(float));
  glVertexAttribPointer(location, floats, GL_FLOAT, GL_FALSE, stride_floats * sizeof(float), offset);
}

}  // namespace

MapRenderer::MapRenderer(const std::string& canvas_selector) : context_(canvas_selector) {
  if (!context_.exists()) return;
  context_.make_current();
  land_program_ = link_program(shaders::land_vert, shaders::land_frag);
  region_program_ = link_program(shaders::regions_vert, shaders::regions_frag);
  line_program_ = link_program(shaders::line_vert, shaders::line_frag);
  if (!works()) return;

  glUseProgram(land_program_);
  const std::array<uint8_t, 1> nothing{};
  for (const auto& [name, texture] :
       {std::pair{"density_levels", &density_}, std::pair{"cell_levels", &cells_},
        std::pair{"region_levels", &regions_}, std::pair{"palette", &palette_}}) {
    glUniform1i(glGetUniformLocation(land_program_, name), texture->unit());
    texture->upload(nothing, 1, 1);
  }
  glUniform1i(glGetUniformLocation(land_program_, "pixel_regions"), pixel_regions_.unit());
  pixel_regions_.upload(std::array<uint8_t, 4>{}, 1, 1);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

void MapRenderer::Mesh::upload(std::span<const float> numbers) {
  if (vertex_array == 0) {
    glGenVertexArrays(1, &vertex_array);
    glGenBuffers(1, &vertices);
    glGenBuffers(1, &indices);
  }
  glBindVertexArray(vertex_array);
  glBindBuffer(GL_ARRAY_BUFFER, vertices);
  glBufferData(GL_ARRAY_BUFFER, numbers.size_bytes(), numbers.data(), GL_STATIC_DRAW);
}

void MapRenderer::set_land(std::span<const float> whole, std::span<const float> parts, float width_km,
                           float height_km) {
  context_.make_current();
  for (const auto& [mesh, corners] : {std::pair{&land_, whole}, std::pair{&parts_, parts}}) {
    mesh->upload(corners);
    mesh->count = corners.size() / 3;
    describe_attribute(0, 2, 3, 0);
    describe_attribute(1, 1, 3, 2);
  }
  pixel_regions_viewport_ = {};
  raster_km_ = {width_km, height_km};
}

void MapRenderer::set_lines(const std::string& name, std::span<const float> segments) {
  // Plain triangles: software WebGL spends a whole draw call on each instance.
  std::vector<float> corners;
  std::vector<uint32_t> indices;
  corners.reserve(segments.size() * 4);
  for (uint32_t at = 0; at + 3 < segments.size(); at += 4) {
    const float ax = segments[at], ay = segments[at + 1], bx = segments[at + 2], by = segments[at + 3];
    corners.insert(corners.end(), {ax, ay, bx, by, ax, ay, bx, by, bx, by, ax, ay, bx, by, ax, ay});
    indices.insert(indices.end(), {at, at + 1, at + 2, at + 2, at + 1, at + 3});
  }
  context_.make_current();
  Mesh& mesh = lines_[name];
  mesh.upload(corners);
  mesh.count = indices.size();
  describe_attribute(0, 4, 4, 0);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh.indices);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, indices.size() * sizeof(uint32_t), indices.data(), GL_STATIC_DRAW);
}

void MapRenderer::set_density(std::span<const uint8_t> levels, int width, int height) {
  context_.make_current();
  density_.upload(levels, width, height);
  density_.make_mipmaps();
}

void MapRenderer::set_palette(std::span<const uint8_t> colours) {
  context_.make_current();
  palette_.upload(colours, kLevels, 1);
}

void MapRenderer::show_cells(std::span<const uint8_t> levels, int width, int height) {
  context_.make_current();
  cells_.upload(levels, width, height);
  by_region_ = false;
}

void MapRenderer::show_regions(std::span<const uint8_t> levels) {
  const int rows = static_cast<int>(levels.size()) / kRegionsPerRow + 1;
  std::vector<uint8_t> padded(levels.begin(), levels.end());
  padded.resize(rows * kRegionsPerRow);
  context_.make_current();
  regions_.upload(padded, kRegionsPerRow, rows);
  by_region_ = true;
}

void MapRenderer::use_program(GLuint program) const {
  const float scale_x = 2 * viewport_.px_per_km / viewport_.width_px;
  const float scale_y = -2 * viewport_.px_per_km / viewport_.height_px;
  glUseProgram(program);
  glUniform4f(glGetUniformLocation(program, "km_to_clip"), scale_x, scale_y, -viewport_.centre_x_km * scale_x,
              -viewport_.centre_y_km * scale_y);
}

void MapRenderer::find_pixel_regions() {
  pixel_regions_.draw_on(viewport_.width_px, viewport_.height_px);
  use_program(region_program_);
  glBindVertexArray(parts_.vertex_array);
  // Neighbours' triangles leave pinholes between them, which a first coat half a pixel off fills.
  for (const float nudge : {1.F, 0.F}) {
    glUniform2f(glGetUniformLocation(region_program_, "nudge"), nudge / viewport_.width_px,
                0.6F * nudge / viewport_.height_px);
    glDrawArrays(GL_TRIANGLES, 0, parts_.count);
  }
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  pixel_regions_viewport_ = viewport_;
}

void MapRenderer::draw_land(const Viewport& viewport) {
  viewport_ = viewport;
  context_.make_current();
  glViewport(0, 0, viewport.width_px, viewport.height_px);
  glDisable(GL_BLEND);
  if (by_region_ && pixel_regions_viewport_ != viewport) find_pixel_regions();
  glClearColor(1, 1, 1, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  if (land_.count == 0) return;
  use_program(land_program_);
  glUniform2fv(glGetUniformLocation(land_program_, "raster_km"), 1, raster_km_.data());
  glUniform1i(glGetUniformLocation(land_program_, "by_region"), static_cast<int>(by_region_));
  glBindVertexArray(land_.vertex_array);
  glDrawArrays(GL_TRIANGLES, 0, land_.count);
}

void MapRenderer::draw_lines(const std::string& name, float width_px, uint32_t colour) {
  const Mesh& mesh = lines_[name];
  if (mesh.count == 0) return;
  const auto channel = [colour](int shift) { return static_cast<float>(colour >> shift & 0xFFU) / 255; };
  context_.make_current();
  glEnable(GL_BLEND);
  use_program(line_program_);
  glUniform2f(glGetUniformLocation(line_program_, "canvas_px"), viewport_.width_px, viewport_.height_px);
  glUniform1f(glGetUniformLocation(line_program_, "width_px"), width_px);
  glUniform4f(glGetUniformLocation(line_program_, "line_colour"), channel(24), channel(16), channel(8),
              channel(0));
  glBindVertexArray(mesh.vertex_array);
  glDrawElements(GL_TRIANGLES, mesh.count, GL_UNSIGNED_INT, nullptr);
}

}  // namespace spreadlab::view
