#version 300 es
// Widens each segment of a line into a rectangle, since WebGL's own lines are one pixel wide.

layout(location = 0) in vec4 segment_km;  // This end in xy, the other in zw.

uniform vec4 km_to_clip;  // Scale in xy, offset in zw.
uniform vec2 canvas_px;
uniform float width_px;

out float across_px;

void main() {
  // A segment's four corners come two from each end, and the far end sees the direction reversed.
  float side = gl_VertexID % 2 == 0 ? 1.0 : -1.0;
  float reversed = gl_VertexID % 4 < 2 ? 1.0 : -1.0;
  vec2 along = normalize((segment_km.zw - segment_km.xy) * km_to_clip.xy * canvas_px);
  across_px = side * (0.5 * width_px + 0.5);
  vec2 offset_px = vec2(-along.y, along.x) * reversed * across_px;
  gl_Position = vec4(segment_km.xy * km_to_clip.xy + km_to_clip.zw + 2.0 * offset_px / canvas_px, 0.0, 1.0);
}
