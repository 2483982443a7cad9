#version 300 es
// Writes a region's number plus one as three bytes, the lowest in red. Zero means no region.
precision highp float;
precision highp int;

flat in int region_index;

out vec4 colour;

void main() {
  int number = region_index + 1;
  colour = vec4(ivec4(number, number >> 8, number >> 16, 255) & 255) / 255.0;
}
