// A 2D canvas over the map for names and marks. It is redrawn only when one of them has changed.
import { byId } from "../dom.ts";
import type { Geography } from "../engine/types.ts";
import { store, type State } from "../state.ts";
import { oncePerFrame } from "../store.ts";
import { toScreen, viewportOf, type Viewport } from "./camera.ts";

export interface Scene {
  /** Draws in CSS pixels. */
  pen: CanvasRenderingContext2D;
  viewport: Viewport;
  geography: Geography;
  state: Readonly<State>;
}

const painters: ((scene: Scene) => void)[] = [];

export const redrawOverlay: () => void = oncePerFrame(() => {
  const { state } = store;
  const canvas = byId<HTMLCanvasElement>("map-overlay");
  const viewport = viewportOf(state);
  const pen = canvas.getContext("2d")!;
  // Setting the size clears the canvas too.
  canvas.width = Math.round(viewport.width * devicePixelRatio);
  canvas.height = Math.round(viewport.height * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = pen.lineCap = "round";
  if (!state.geography) return;
  for (const paint of painters) {
    pen.save();
    paint({ pen, viewport, geography: state.geography, state });
    pen.restore();
  }
});

/** Later painters draw on top. `keys` is what it depends on, apart from the map and the camera. */
export function addPainter(keys: (keyof State)[], paint: (scene: Scene) => void): void {
  painters.push(paint);
  store.watch([...keys, "geography", "camera", "mapSize"], redrawOverlay);
}

/** Strokes the pen's path over a white edge, which shows on any colour. */
export function strokeWithHalo(pen: CanvasRenderingContext2D, colour: string, width: number): void {
  pen.strokeStyle = "#ffffffd0";
  pen.lineWidth = width + 2;
  pen.stroke();
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

export function traceSegments({ pen, viewport }: Scene, segments: Float32Array): void {
  pen.beginPath();
  for (let at = 0; at < segments.length; at += 4) {
    const from = toScreen(viewport, { x: segments[at], y: segments[at + 1] });
    const to = toScreen(viewport, { x: segments[at + 2], y: segments[at + 3] });
    const joined = segments[at] === segments[at - 2] && segments[at + 1] === segments[at - 1];
    if (!joined) pen.moveTo(from.x, from.y);
    pen.lineTo(to.x, to.y);
  }
}
