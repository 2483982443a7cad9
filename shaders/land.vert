#version 300 es
// Places the land's triangles.

layout(location = 0) in vec2 position_km;

uniform vec4 km_to_clip;  // Scale in xy, offset in zw.
uniform vec2 raster_km;

out vec2 raster_position;

void main() {
  raster_position = position_km / raster_km;
  gl_Position = vec4(position_km * km_to_clip.xy + km_to_clip.zw, 0.0, 1.0);
}
