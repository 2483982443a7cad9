#pragma once

#include <GLES3/gl3.h>
#include <emscripten/html5_webgl.h>

#include <cstdint>
#include <span>
#include <string>

namespace spreadlab::view {

/// The WebGL 2 context of one canvas. What is made in it goes with it.
class GlContext {
 public:
  explicit GlContext(const std::string& canvas_selector);
  ~GlContext();
  GlContext(const GlContext&) = delete;
  GlContext& operator=(const GlContext&) = delete;

  bool exists() const { return handle_ > 0; }
  void make_current() const;

 private:
  EMSCRIPTEN_WEBGL_CONTEXT_HANDLE handle_ = 0;
};

/// Returns 0, with the compiler's message on the console, if the shaders do not build.
GLuint link_program(const char* vertex_source, const char* fragment_source);

/// A texture that stays bound to its own unit.
class Texture {
 public:
  explicit Texture(int unit) : unit_(unit) {}

  int unit() const { return unit_; }
  /// Takes one byte a pixel, or four.
  void upload(std::span<const uint8_t> pixels, int width, int height);
  /// Makes it a blank picture of this size, and what is drawn on from now.
  void draw_on(int width, int height);
  /// Keeps fine detail from sparkling when the texture is drawn small.
  void make_mipmaps() const;

 private:
  void store(const uint8_t* pixels, bool coloured, int width, int height);

  int unit_ = 0;
  GLuint name_ = 0;
  GLuint framebuffer_ = 0;
  int width_ = 0;
  int height_ = 0;
};

}  // namespace spreadlab::view
