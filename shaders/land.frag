#version 300 es
// Inks a layer over the land, which is darker where more people live.
// The land's outline clips the raster, so the coast is sharp on the coarsest grid too.
precision highp float;
precision highp int;
precision highp sampler2D;

in vec2 raster_position;

uniform sampler2D density_levels;
uniform sampler2D cell_levels;
uniform sampler2D region_levels;
uniform sampler2D pixel_regions;  // As regions.frag wrote them.
uniform sampler2D palette;        // 256 colours, one a level.
uniform bool by_region;

out vec4 colour;

const vec3 kCountryside = vec3(0.937, 0.929, 0.906);
const vec3 kCity = vec3(0.56, 0.56, 0.57);

float region_level() {
  ivec3 bytes = ivec3(texelFetch(pixel_regions, ivec2(gl_FragCoord.xy), 0).rgb * 255.0 + 0.5);
  int region = bytes.r + (bytes.g << 8) + (bytes.b << 16) - 1;
  int row_length = textureSize(region_levels, 0).x;
  return region < 0 ? 0.0 : texelFetch(region_levels, ivec2(region % row_length, region / row_length), 0).r;
}

void main() {
  float density = texture(density_levels, raster_position).r;
  vec3 ground = mix(kCountryside, kCity, density * density * density);
  float level = by_region ? region_level() : texture(cell_levels, raster_position).r;
  vec4 ink = texture(palette, vec2((level * 255.0 + 0.5) / 256.0, 0.5));
  colour = vec4(mix(ground, ink.rgb, ink.a), 1.0);
}
