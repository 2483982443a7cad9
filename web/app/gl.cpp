#include "web/app/gl.hpp"

#include <emscripten/emscripten.h>

#include <array>

namespace spreadlab::view {
namespace {

void attach_shader(GLuint program, GLenum type, const char* source) {
  const GLuint shader = glCreateShader(type);
  glShaderSource(shader, 1, &source, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

}  // namespace

GlContext::GlContext(const std::string& canvas_selector) {
  EmscriptenWebGLContextAttributes attributes;
  emscripten_webgl_init_context_attributes(&attributes);
  attributes.majorVersion = 2;
  attributes.alpha = false;
  attributes.depth = false;
  attributes.antialias = false;
  attributes.enableExtensionsByDefault = false;
  handle_ = emscripten_webgl_create_context(canvas_selector.c_str(), &attributes);
}

GlContext::~GlContext() {
  if (exists()) emscripten_webgl_destroy_context(handle_);
}

void GlContext::make_current() const { emscripten_webgl_make_context_current(handle_); }

GLuint link_program(const char* vertex_source, const char* fragment_source) {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, vertex_source);
  attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked == GL_TRUE) return program;

  std::array<char, 1024> message{};
  glGetProgramInfoLog(program, message.size(), nullptr, message.data());
  emscripten_log(EM_LOG_CONSOLE | EM_LOG_ERROR, "%s", message.data());
  return 0;
}

void Texture::upload(std::span<const uint8_t> pixels, int width, int height) {
  store(pixels.data(), pixels.size() == size_t{4} * width * height, width, height);
}

void Texture::draw_on(int width, int height) {
  if (width != width_ || height != height_) store(nullptr, true, width, height);
  if (framebuffer_ == 0) glGenFramebuffers(1, &framebuffer_);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name_, 0);
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT);
}

void Texture::store(const uint8_t* pixels, bool coloured, int width, int height) {
  glActiveTexture(GL_TEXTURE0 + unit_);
  if (name_ == 0) glGenTextures(1, &name_);
  glBindTexture(GL_TEXTURE_2D, name_);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  const GLenum format = coloured ? GL_RGBA : GL_RED;
  if (width == width_ && height == height_) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width, height, format, GL_UNSIGNED_BYTE, pixels);
    return;
  }
  width_ = width;
  height_ = height;
  glTexImage2D(GL_TEXTURE_2D, 0, coloured ? GL_RGBA8 : GL_R8, width, height, 0, format, GL_UNSIGNED_BYTE,
               pixels);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

void Texture::make_mipmaps() const {
  glActiveTexture(GL_TEXTURE0 + unit_);
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
}

}  // namespace spreadlab::view
