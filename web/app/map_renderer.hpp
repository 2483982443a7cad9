#pragma once

#include <array>
#include <map>
#include <span>
#include <string>

#include "web/app/gl.hpp"

namespace spreadlab::view {

/// What the canvas shows, in its own pixels.
struct Viewport {
  int width_px = 0;
  int height_px = 0;
  float centre_x_km = 0;
  float centre_y_km = 0;
  float px_per_km = 1;

  bool operator==(const Viewport&) const = default;
};

/// Draws the land, one layer of values on it, and sets of lines. Values come as levels from 0 to 255.
class MapRenderer {
 public:
  explicit MapRenderer(const std::string& canvas_selector);

  bool works() const { return land_program_ != 0 && region_program_ != 0 && line_program_ != 0; }

  /// Three corners a triangle, each as x_km, y_km and region: first of all the land as one, then of each
  /// region. Rasters span the given size.
  void set_land(std::span<const float> whole, std::span<const float> parts, float width_km, float height_km);
  /// Four numbers a segment: x_km and y_km of each end.
  void set_lines(const std::string& name, std::span<const float> segments);
  void set_density(std::span<const uint8_t> levels, int width, int height);
  /// Red, green, blue and opacity for each level.
  void set_palette(std::span<const uint8_t> colours);
  /// The later of these two calls decides what is drawn.
  void show_cells(std::span<const uint8_t> levels, int width, int height);
  void show_regions(std::span<const uint8_t> levels);

  /// Starts a picture.
  void draw_land(const Viewport& viewport);
  /// Adds to the picture. The colour is 0xRRGGBBAA.
  void draw_lines(const std::string& name, float width_px, uint32_t colour);

 private:
  struct Mesh {
    GLuint vertex_array = 0;
    GLuint vertices = 0;
    GLuint indices = 0;
    int count = 0;

    void upload(std::span<const float> numbers);
  };

  void use_program(GLuint program) const;
  void find_pixel_regions();

  GlContext context_;
  GLuint land_program_ = 0;
  GLuint region_program_ = 0;
  GLuint line_program_ = 0;
  Mesh land_;
  Mesh parts_;
  std::map<std::string, Mesh> lines_;
  Texture density_{0};
  Texture cells_{1};
  Texture regions_{2};
  Texture palette_{3};
  /// The regions have many triangles, so they are drawn only when the view moves, and looked up from then.
  Texture pixel_regions_{4};
  Viewport pixel_regions_viewport_;
  std::array<float, 2> raster_km_{1, 1};
  bool by_region_ = false;
  Viewport viewport_;
};

}  // namespace spreadlab::view
