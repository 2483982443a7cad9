import type { Pinned, PinnedRun } from "./compare/pin.ts";
import { device } from "./device.ts";
import type { Opened } from "./engine/calls.ts";
import type { DayReport, Ensemble, Geography, Levels, ModelSpec, Point, Tables } from "./engine/types.ts";
import type { Events } from "./paint/history.ts";
import type { Files, Scenario } from "./scenario.ts";
import { Store } from "./store.ts";
import type { Tour } from "./tour/tour.ts";

/** A scenario that the engine has accepted, with what the engine said about it. */
export interface Run extends Opened {
  scenario: Scenario;
  files: Files;
  model: ModelSpec;
}

/** The day on the screen. */
export interface Picture {
  report: DayReport;
  layer: string;
  frame: Levels;
  /** For each region, one bit a type of measure. */
  inForce?: Uint8Array;
  coarsen: number;
  /** Whether a finer run is still to replace it. */
  draft: boolean;
}

export interface Outcome {
  end: DayReport;
  population: number;
  peakDay: number;
  /** The last day of the same run with no measures, if it has any. */
  unchecked?: DayReport;
}

export interface Area {
  level: "regions" | "districts";
  index: number;
}

/** A further line on the chart, with one value a day. With `low` it is a band from there up to `values`. */
export interface Curve {
  label: string;
  colour: string;
  values: (number | null)[];
  low?: (number | null)[];
  fill?: string;
  dash?: number[];
  /** It runs off the top rather than flatten the run's own curve to nothing. */
  mayClip?: boolean;
}

export interface State {
  // What the visitor has asked for. commands.ts changes these.
  /** Has every default filled in, and day numbers for dates. */
  scenario: Scenario;
  files: Files;
  /** As it was loaded, before any edit. */
  original?: Scenario;
  /** Undefined until the device's speed is known. */
  coarsen?: number;
  layer: string;
  day: number;
  playing: boolean;
  daysPerSecond: number;
  /** How many runs the bands are to be of; 0 for no bands. */
  runsWanted: number;
  /** False while a slider or the timeline is on the move. */
  settled: boolean;

  // What has come of it. run/player.ts changes these.
  tables: Tables;
  run?: Run;
  geography?: Geography;
  picture?: Picture;
  /** Day by day, of the run in the picture; it may end on the picture's day. */
  reports: DayReport[];
  /** Day by day, of the draft, which runs ahead to the last day. */
  outlook: DayReport[];
  /** Whether all of the outlook is of `run`; while it is remade, its later days are of the run before. */
  outlookComplete: boolean;
  /** How the draft ends; outcome.ts sets it. */
  outcome?: Outcome;
  /** The runs so far; chance/runs.ts sets it. */
  ensemble?: Ensemble;
  progress?: { text: string; share: number };

  // How it is looked at.
  /** A zoom of 1 fits the map; with no centre the map is in the middle. */
  camera: { zoom: number; centre?: Point };
  /** In CSS pixels. */
  mapSize: { width: number; height: number };
  /** The region under the pointer, and the pointer's place on the canvas. */
  hover?: { region: number; at: Point };
  selection?: Area;
  /** What a click on the map does: a key of map/tools.ts. */
  tool: string;
  /** The measure whose places are being picked on the map. */
  placing?: { measure: number; level: Area["level"] };
  /** The column on the chart, where the model has it. */
  charted: string;
  /** By whoever adds them. */
  curves: Record<string, Curve[]>;
  tab: string;
  /** On a small screen the controls are in a sheet. */
  sheetOpen: boolean;
  /** The panel's own switches, such as which parts are unfolded. */
  preferences: Record<string, number | boolean>;
  notice?: { text: string; problem: boolean };
  /** Why the page cannot go on. */
  fatal?: string;

  // The tour, comparing and painting.
  tour?: Tour;
  pinned?: Pinned;
  pinnedRun?: PinnedRun;
  /** Whether the pinned run is shown left of `split`, a share of the map's width. */
  swiping: boolean;
  split: number;
  pinnedPicture?: Picture;
  /** The levels of the layer "difference", one a region. */
  difference?: Uint8Array;
  /** A key of paint/brushes.ts. */
  brush: string;
  brushSize: number;
  /** What Undo goes back to, oldest first. */
  history: Events[];
}

export const store = new Store<State>({
  scenario: { version: 1, model: "", days: 0 },
  files: {},
  layer: "infected",
  day: 0,
  playing: !device.reducedMotion,
  daysPerSecond: 10,
  runsWanted: 0,
  settled: true,
  tables: { models: [], measures: [] },
  reports: [],
  outlook: [],
  outlookComplete: false,
  camera: { zoom: 1 },
  mapSize: { width: 1, height: 1 },
  tool: "seed",
  charted: "new_infections",
  curves: {},
  tab: "disease",
  sheetOpen: false,
  preferences: {},
  swiping: false,
  split: 0.5,
  brush: "lockdown",
  brushSize: 1,
  history: [],
});

/** The model of the scenario as it is being edited, which the engine may not have accepted yet. */
export function modelOf({ tables, scenario }: Readonly<State>): ModelSpec | undefined {
  return tables.models.find((model) => model.name === scenario.model);
}
