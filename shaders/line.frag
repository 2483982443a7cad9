#version 300 es
// Smooths a line's edges by the share of each pixel that it covers.
precision highp float;

in float across_px;

uniform float width_px;
uniform vec4 line_colour;

out vec4 colour;

void main() {
  float covered = clamp(0.5 * width_px + 0.5 - abs(across_px), 0.0, min(width_px, 1.0));
  colour = vec4(line_colour.rgb, line_colour.a * covered);
}
