// Runs the pinned scenario beside the visitor's own: as a draft to the last day, and finely for the swipe.
import { complain, tell } from "../commands.ts";
import { device } from "../device.ts";
import { Engine } from "../engine/client.ts";
import type { DayReport, EngineError, ModelSpec } from "../engine/types.ts";
import { DIFFERENCE_LAYER, paintingFor } from "../map/layers.ts";
import { draftCoarsening } from "../run/resolution.ts";
import { Track } from "../run/track.ts";
import { sameJson, type Files, type Inputs, type Scenario } from "../scenario.ts";
import { modelOf, store, type Picture, type State } from "../state.ts";
import { moveSplit } from "./divider.ts";

/** A run to compare with. It shares the map and the files of the visitor's own. */
export interface Pinned {
  scenario: Scenario;
  label: string;
}

export interface PinnedRun {
  model: ModelSpec;
  /** Of its draft, day by day. */
  outlook: DayReport[];
  complete: boolean;
}

const FINE_DAYS_AHEAD = 5;

let draft: Track | undefined;
let fine: { track: Track; coarsen: number } | undefined;
let inputs: Inputs | undefined;
let pinnedWith: { pinned: Pinned; files: Files } | undefined;

/** With no `split` the map shows the visitor's own run alone. */
export function pin(scenario: Scenario, split?: number): void {
  store.set({ pinned: { scenario, label: "Pinned run" }, swiping: split !== undefined });
  moveSplit(split ?? 0.5);
}

export function unpin(): void {
  store.set({ pinned: undefined });
}

function stop(track: Track | undefined): undefined {
  track?.want(undefined);
  track?.engine.stop();
  return undefined;
}

function newTrack(threads: number, failed: (error: EngineError) => void): Track {
  const track: Track = new Track(new Engine({ threads }), {
    opened: publish,
    advanced: publish,
    failed: (_, error) => (track === draft || track === fine?.track) && failed(error),
  });
  return track;
}

/** Two maps can be laid side by side only if they are painted on one scale. */
export function canSwipe({ run, pinnedRun, layer }: Readonly<State>): boolean {
  return Boolean(
    run && pinnedRun && sameJson(paintingFor(run.model, layer), paintingFor(pinnedRun.model, layer)),
  );
}

function isSwiping(state: Readonly<State>): boolean {
  return state.swiping && state.layer !== DIFFERENCE_LAYER.key && canSwipe(state);
}

function pictureBeside(state: Readonly<State>): Picture | undefined {
  const { picture, pinnedPicture: last } = state;
  if (!picture || !isSwiping(state)) return undefined;
  const { day } = picture.report;
  const track = [fine?.coarsen === picture.coarsen ? fine.track : undefined, draft].find((candidate) =>
    candidate?.frame(inputs!, picture.layer, day),
  );
  // While it catches up, its half of the map stays as it was.
  if (!track) return last?.layer === picture.layer ? last : undefined;
  const frame = track.frame(inputs!, picture.layer, day)!;
  const { inForce } = track.reports[Math.min(day + 1, track.known)];
  if (last?.frame === frame && last.inForce === inForce) return last;
  return { ...picture, frame, inForce, report: track.reports[day] };
}

function publish(): void {
  const { pinned, pinnedRun } = store.state;
  const model = inputs && modelOf({ ...store.state, ...inputs });
  if (!pinned || !model || !draft || !inputs) return;
  const complete = draft.runs(inputs) && draft.known === inputs.scenario.days;
  if (!pinnedRun || complete !== pinnedRun.complete || !complete)
    store.set({
      pinnedRun: {
        model,
        outlook: draft.runs(inputs) ? draft.reports.slice(0, draft.known + 1) : [],
        complete,
      },
    });
  store.set({ pinnedPicture: pictureBeside(store.state) });
}

function steerFine(state: Readonly<State>, model: ModelSpec): void {
  const { picture, coarsen, day, layer, settled } = state;
  const finer =
    isSwiping(state) &&
    coarsen !== undefined &&
    model.map !== "regions" &&
    coarsen < draftCoarsening(model, inputs!.scenario);
  if (!finer || fine?.coarsen !== coarsen) fine = stop(fine?.track);
  if (!finer || !settled || (!fine && picture?.coarsen !== coarsen)) return;
  // If there is no room for it, the draft is shown instead.
  fine ??= { coarsen, track: newTrack(device.threads, () => undefined) };
  if (fine.track.engine.stopped) return;
  fine.track.want({ ...inputs!, ...paintingFor(model, layer), coarsen, day, ahead: FINE_DAYS_AHEAD });
}

function forget(): void {
  draft = stop(draft);
  fine = stop(fine?.track);
  inputs = pinnedWith = undefined;
  store.set({ pinnedRun: undefined, pinnedPicture: undefined });
  if (store.state.layer === DIFFERENCE_LAYER.key) store.set({ layer: "infected" });
}

function steer(state: Readonly<State>): void {
  const { pinned, run, scenario: own, files, day, layer } = state;
  if (!pinned) return forget();
  if (run?.scenario !== own) return;
  if (pinnedWith?.pinned !== pinned) pinnedWith = { pinned, files };
  if (pinnedWith.files !== files || !sameJson(pinned.scenario.map, own.map)) {
    tell("The pinned run was on another map, so it is no longer pinned.");
    return unpin();
  }
  const scenario = { ...pinned.scenario, days: own.days };
  if (inputs?.files !== files || !sameJson(inputs.scenario, scenario)) {
    inputs = { scenario, files };
    store.set({ pinnedRun: undefined, pinnedPicture: undefined });
  }
  const model = modelOf({ ...state, scenario })!;
  draft ??= newTrack(1, (error) => {
    unpin();
    complain(error);
  });
  draft.want({
    ...inputs,
    ...paintingFor(model, layer),
    coarsen: draftCoarsening(model, scenario),
    day,
    ahead: Infinity,
  });
  publish();
  steerFine(store.state, model);
}

export function startPin(): void {
  store.watch(
    ["pinned", "run", "scenario", "day", "layer", "picture", "coarsen", "settled", "swiping"],
    steer,
  );
}
