#version 300 es
// Places the regions' triangles, to find which region lies under each pixel.

layout(location = 0) in vec2 position_km;
layout(location = 1) in float region;

uniform vec4 km_to_clip;  // Scale in xy, offset in zw.
uniform vec2 nudge;

flat out int region_index;

void main() {
  region_index = int(region);
  gl_Position = vec4(position_km * km_to_clip.xy + km_to_clip.zw + nudge, 0.0, 1.0);
}
