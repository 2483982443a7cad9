// The Paint tool: its palette, and the stroke while it is being drawn.
import { complain, tell } from "../commands.ts";
import { byId, showOptions } from "../dom.ts";
import type { Point } from "../engine/types.ts";
import { viewportOf } from "../map/camera.ts";
import { addPainter, redrawOverlay, type Scene } from "../map/overlay.ts";
import { tools } from "../map/tools.ts";
import { sameJson } from "../scenario.ts";
import { store, type State } from "../state.ts";
import { applyStroke, BRUSH_RADII_PX, BRUSHES, brushesFor } from "./brushes.ts";
import { undo } from "./history.ts";
import { traceLine } from "./painted.ts";

const SIZE_NAMES = ["small", "medium", "large"];

/** The stroke under the pointer, or the first end of a barrier that is made by two clicks. */
let wet: Point[] = [];
let resume = false;

function setWet(line: Point[]): void {
  wet = line;
  redrawOverlay();
}

async function finish(line: Point[]): Promise<void> {
  const { brush, brushSize } = store.state;
  // A stroke would not show on the pinned run's side.
  store.set({ swiping: false });
  await applyStroke(brush, line, BRUSH_RADII_PX[brushSize] / viewportOf(store.state).pxPerKm).catch(complain);
  if (wet === line) setWet([]);
}

/** The clock waits while the brush is down, so that the stroke has the date on which it was begun. */
function drag(point: Point, phase: "start" | "move" | "end" | "cancel"): void {
  if (phase === "start") {
    resume = store.state.playing;
    store.set({ playing: false });
  }
  setWet(phase === "cancel" ? [] : phase === "start" ? [point] : [...wet, point]);
  if (phase === "start" || phase === "move") return;
  void (phase === "end" ? finish(wet) : Promise.resolve()).then(() => resume && store.set({ playing: true }));
}

function click(point: Point): void {
  if (store.state.brush !== "barrier") return void finish([point]);
  if (sameJson(wet, [point])) return;
  setWet([...wet, point]);
  if (wet.length > 1) void finish(wet);
  else tell("Now pick the barrier's other end, or draw it in one stroke.");
}

function paintWet(scene: Scene): void {
  const { pen, state } = scene;
  if (wet.length === 0) return;
  const thin = state.brush === "barrier";
  traceLine(scene, [wet[0], { x: wet[0].x + 1e-3, y: wet[0].y }, ...wet]);
  pen.strokeStyle = BRUSHES[state.brush].colour;
  pen.globalAlpha = thin ? 0.8 : 0.35;
  pen.lineWidth = thin ? (wet.length > 1 ? 4 : 10) : 2 * BRUSH_RADII_PX[state.brushSize];
  pen.stroke();
}

/** A ring as large as the brush. */
function cursorFor({ brush, brushSize }: Readonly<State>): string {
  if (brush === "barrier") return "";
  const radius = BRUSH_RADII_PX[brushSize];
  const middle = radius + 2;
  const ring = `<circle cx="${middle}" cy="${middle}" r="${radius}" fill="none" stroke="${BRUSHES[brush].colour}" stroke-width="1.5"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${2 * middle}" height="${2 * middle}">${ring}</svg>`;
  return `url("data:image/svg+xml,${encodeURIComponent(svg)}") ${middle} ${middle}, crosshair`;
}

function showPalette(state: Readonly<State>): void {
  const painting =
    state.tool === "paint" && !state.placing && state.run?.model.takes_seeds_and_measures === true;
  byId("palette").hidden = !painting;
  document.body.classList.toggle("painting", painting);
  byId("map-overlay").style.cursor = painting ? cursorFor(state) : "";
  if (!painting) return;
  const offered = brushesFor(state);
  if (!offered.includes(state.brush)) return store.set({ brush: "lockdown" });
  const options = offered.map((key): [string, string] => [key, BRUSHES[key].label]);
  showOptions(byId("brushes"), options, state.brush, (brush) => store.set({ brush }));
  byId("brushes")
    .querySelectorAll("button")
    .forEach((button, index) => button.style.setProperty("--colour", BRUSHES[offered[index]].colour));
  const size = byId<HTMLButtonElement>("brush-size");
  size.disabled = state.brush === "barrier";
  size.style.setProperty("--size", String(state.brushSize));
  size.title = `Brush size: ${SIZE_NAMES[state.brushSize]}`;
  size.setAttribute("aria-label", size.title);
  byId("undo").setAttribute("aria-disabled", String(state.history.length === 0));
}

export function startPaint(): void {
  tools.paint = { label: "Paint", hint: ({ brush }) => BRUSHES[brush].hint, click, drag };
  byId("brush-size").onclick = () =>
    store.set({ brushSize: (store.state.brushSize + 1) % BRUSH_RADII_PX.length });
  byId("undo").onclick = undo;
  addPainter([], paintWet);
  store.watch(["tool", "brush"], () => setWet([]));
  store.watch(["tool", "placing", "run", "brush", "brushSize", "history"], showPalette);
}
