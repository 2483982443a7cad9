// What has been painted: barriers as lines, and local lockdowns and vaccination as hatching.
import type { Geography, Point } from "../engine/types.ts";
import { toScreen } from "../map/camera.ts";
import { DIFFERENCE_LAYER, MEASURE_COLOURS } from "../map/layers.ts";
import { addPainter, redrawOverlay, strokeWithHalo, type Scene } from "../map/overlay.ts";
import { memoised } from "../map/shapes.ts";
import { rangesOf, type Measure } from "../scenario.ts";
import { store, type State } from "../state.ts";

/** A stroke is dated a moment ahead of a playing run, and must not blink out until then. */
const DAYS_EARLY = 2;
const HATCH_PX = 6;

export function traceLine({ pen, viewport }: Scene, line: Point[]): void {
  pen.beginPath();
  for (const { x, y } of line.map((point) => toScreen(viewport, point))) pen.lineTo(x, y);
}

export function isDrawn({ type, line, regions }: Measure): boolean {
  return Boolean(line ?? (["lockdown", "vaccination"].includes(type) && regions));
}

/** Immunity outlasts its campaign. */
function isShown(measure: Measure, { day, playing }: Readonly<State>): boolean {
  const early = playing ? DAYS_EARLY : 1;
  return (
    isDrawn(measure) &&
    rangesOf(measure).some(
      ({ from, to }) => from - early <= day && (day <= to || measure.type === "vaccination"),
    )
  );
}

/** In km. */
const shapeOf = memoised(({ regions, land: { corners, starts } }: Geography) =>
  memoised((ids: string[]): Path2D => {
    const named = new Set(ids);
    const shape = new Path2D();
    regions.forEach(({ id }, region) => {
      if (!named.has(id)) return;
      for (let at = starts[region]; at < starts[region + 1]; at += 9) {
        shape.moveTo(corners[at], corners[at + 1]);
        shape.lineTo(corners[at + 3], corners[at + 4]);
        shape.lineTo(corners[at + 6], corners[at + 7]);
      }
    });
    return shape;
  }),
);

function hatch({ pen, viewport, geography }: Scene, ids: string[], type: string): void {
  const { width, height, pxPerKm } = viewport;
  const origin = toScreen(viewport, { x: 0, y: 0 });
  const shape = new Path2D();
  shape.addPath(shapeOf(geography)(ids), new DOMMatrix([pxPerKm, 0, 0, pxPerKm, origin.x, origin.y]));
  pen.save();
  pen.clip(shape);
  pen.fillStyle = `${MEASURE_COLOURS[type]}24`;
  pen.fillRect(0, 0, width, height);
  // The two slant opposite ways, so that they differ without colour and can overlap.
  const [top, bottom] = type === "lockdown" ? [0, height] : [height, 0];
  pen.beginPath();
  for (let x = -height; x < width; x += HATCH_PX) {
    pen.moveTo(x, top);
    pen.lineTo(x + height, bottom);
  }
  pen.strokeStyle = `${MEASURE_COLOURS[type]}b0`;
  pen.stroke();
  pen.restore();
}

function paintMeasures(scene: Scene): void {
  const { pen, viewport, state } = scene;
  // The pinned run's side of a swipe has none of them.
  const left = state.pinnedPicture ? state.split * viewport.width : 0;
  pen.beginPath();
  pen.rect(left, 0, viewport.width, viewport.height);
  pen.clip();
  state.run?.scenario.measures?.forEach((measure, index) => {
    if (!isShown(measure, state)) return;
    // Hatching would tint the difference map.
    if (measure.regions)
      return state.layer === DIFFERENCE_LAYER.key ? undefined : hatch(scene, measure.regions, measure.type);
    traceLine(scene, state.run!.barrierLines[index]);
    strokeWithHalo(pen, MEASURE_COLOURS.barrier, 3);
  });
}

export function startPainted(): void {
  addPainter(["run", "split", "layer"], paintMeasures);
  let shown = "";
  store.watch(["day", "playing", "pinnedPicture"], (state) => {
    const now = [
      Boolean(state.pinnedPicture),
      state.run?.scenario.measures?.map((measure) => isShown(measure, state)),
    ].join();
    if (now !== shown) redrawOverlay();
    shown = now;
  });
}
