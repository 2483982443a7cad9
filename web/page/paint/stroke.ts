// The geometry of a stroke, in km on the map's plane.
import type { Geography, Point } from "../engine/types.ts";
import { regionAt } from "../map/shapes.ts";

const RIM_POINTS = 8;

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
});

/** The first point, and then one every `spacing` along the line. */
export function pointsAlong(line: Point[], spacing: number): Point[] {
  const points = [line[0]];
  let ahead = spacing;
  for (let leg = 1; leg < line.length; leg++) {
    const length = distance(line[leg - 1], line[leg]);
    for (; ahead <= length; ahead += spacing) points.push(between(line[leg - 1], line[leg], ahead / length));
    ahead -= length;
  }
  return points;
}

/** Those whose centre the brush has covered, and large ones that it has only passed over. */
export function regionsUnder(geography: Geography, line: Point[], radius: number): number[] {
  const dabs = [...pointsAlong(line, radius / 2), line.at(-1)!];
  const covered = new Set(dabs.map((dab) => regionAt(geography, dab)));
  for (const { x, y } of dabs) {
    for (let turn = 0; turn < RIM_POINTS; turn++) {
      const angle = (2 * Math.PI * turn) / RIM_POINTS;
      covered.add(
        regionAt(geography, { x: x + 0.6 * radius * Math.cos(angle), y: y + 0.6 * radius * Math.sin(angle) }),
      );
    }
  }
  return geography.regions.flatMap(({ position }, region) =>
    covered.has(region) || dabs.some((dab) => distance(dab, position) <= radius) ? [region] : [],
  );
}

function distanceToLeg(point: Point, a: Point, b: Point): number {
  const along = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1);
  return distance(point, between(a, b, Math.max(0, Math.min(1, along))));
}

/** Douglas and Peucker's rule: fewer points, never further than `tolerance` from the line. */
export function simplified(line: Point[], tolerance: number): Point[] {
  const ends = [line[0], line.at(-1)!] as const;
  const offsets = line.map((point) => distanceToLeg(point, ...ends));
  const furthest = offsets.indexOf(Math.max(...offsets));
  if (offsets[furthest] <= tolerance) return [...ends];
  return [
    ...simplified(line.slice(0, furthest + 1), tolerance).slice(0, -1),
    ...simplified(line.slice(furthest), tolerance),
  ];
}

/** A ring drawn by hand seldom meets itself, and a gap of one cell would let everything through. */
export function closedIfNear(line: Point[], gap: number): Point[] {
  const goesFar = line.some((point) => distance(point, line[0]) > 2 * gap);
  return goesFar && distance(line[0], line.at(-1)!) <= gap ? [...line, line[0]] : line;
}
