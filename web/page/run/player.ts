// Keeps two runs of the scenario going. The draft is coarse, restarts at every change and runs ahead to
// the last day. The fine run waits for the hand to rest, catches up, and then keeps step with the clock.
import { isStochastic } from "../chance/varies.ts";
import { device } from "../device.ts";
import type { Opened } from "../engine/calls.ts";
import { Engine, sharedEngine } from "../engine/client.ts";
import type { EngineError } from "../engine/types.ts";
import { cellSize } from "../format.ts";
import { paintingFor } from "../map/layers.ts";
import { showFatal } from "../notice.ts";
import { sameJson, type Inputs } from "../scenario.ts";
import { modelOf, store, type Picture } from "../state.ts";
import {
  DRAFT_COARSEN,
  draftCoarsening,
  hasResolution,
  smoothCoarsening,
  stochasticCoarsening,
} from "./resolution.ts";
import { Track, type Goal } from "./track.ts";

let draft: Track | undefined;
let fine: { track: Track; coarsen: number } | undefined;
let fastestDraftMs = Infinity;

function draftOpened({ scenario, files }: Goal, opened: Opened): void {
  const { run, tables } = store.state;
  const model = tables.models.find(({ name }) => name === scenario.model)!;
  store.set({ run: { ...opened, geography: undefined, scenario, files, model }, outlookComplete: false });
  const otherMap = !run || run.files !== files || !scenario.map || !sameJson(run.scenario.map, scenario.map);
  if (!opened.geography || (!otherMap && run.model === model)) return;
  stopFine();
  store.set({ geography: opened.geography, picture: undefined, reports: [], outlook: [], hover: undefined });
  if (run && run.model !== model) store.set({ coarsen: undefined });
  if (isStochastic(model)) store.set({ coarsen: stochasticCoarsening(opened.geography) });
  fastestDraftMs = Infinity;
  if (otherMap) store.set({ camera: { zoom: 1 }, selection: undefined });
  const { notes } = opened.geography;
  if (otherMap && notes.length > 0) store.set({ notice: { text: notes.join(" "), problem: false } });
}

function draftFailed(goal: Goal, error: EngineError): void {
  const { run, scenario, day } = store.state;
  if (goal.scenario !== scenario) return steer();
  if (!run || run.scenario === scenario) return showFatal(error.message);
  const notice = { text: error.message, problem: true };
  store.set({ scenario: run.scenario, files: run.files, day: Math.min(day, run.scenario.days), notice });
}

function fineFailed(track: Track, { coarsen }: Goal, error: EngineError): void {
  if (fine?.track !== track) return;
  stopFine();
  const { geography } = store.state;
  const cause =
    error.kind === "memory"
      ? `This device has too little memory for ${cellSize(geography, coarsen)} cells.`
      : error.message;
  const text = `${cause} Showing ${cellSize(geography, 2 * coarsen)} cells instead.`;
  store.set({ coarsen: 2 * coarsen, notice: { text, problem: true } });
}

function startFine(coarsen: number): void {
  const track: Track = new Track(new Engine({ threads: device.threads }), {
    opened: (_, { geography }) => geography && store.set({ geography }),
    advanced: present,
    failed: (goal, error) => fineFailed(track, goal, error),
  });
  fine = { track, coarsen };
}

function stopFine(): void {
  const stopping = fine;
  fine = undefined;
  stopping?.track.engine.stop();
}

function steer(): void {
  const { scenario, files, day, coarsen, settled, playing, daysPerSecond, run } = store.state;
  const model = modelOf(store.state);
  if (!model) return;
  const goal = { scenario, files, day, ...paintingFor(model, store.state.layer) };
  if (draft?.engine !== sharedEngine()) {
    draft = new Track(sharedEngine(), { opened: draftOpened, advanced: present, failed: draftFailed });
  }
  draft.want({ ...goal, coarsen: draftCoarsening(model, scenario), ahead: Infinity });

  const wanted = hasResolution(model, scenario) && coarsen !== DRAFT_COARSEN ? coarsen : undefined;
  if (fine?.coarsen !== wanted) stopFine();
  // The fine run takes only what the draft has found sound.
  const ready = settled && run?.scenario === scenario;
  if (wanted && ready && !fine) startFine(wanted);
  const ahead = playing ? Math.ceil(daysPerSecond / 15) : 0;
  fine?.track.want(ready ? { ...goal, coarsen: fine.coarsen, ahead } : undefined);
  present();
}

function hasFrame(track: Track | undefined, day: number, inputs: Inputs | undefined = store.state): boolean {
  const model = modelOf(store.state);
  return Boolean(model && track?.frame(inputs, paintingFor(model, store.state.layer).layer, day));
}

function pictureOf(track: Track, inputs: Inputs, coarsen: number): Picture | undefined {
  const { day, run, picture } = store.state;
  const { layer } = paintingFor(run!.model, store.state.layer);
  const frame = track.frame(inputs, layer, day);
  if (!frame) return undefined;
  // A day's measures show in the next day's report. Only triggers make them differ between the runs.
  const triggered = inputs.scenario.measures?.some((measure) => measure.trigger);
  const ahead = [track, triggered ? undefined : draft].find((other) => other && other.known > day);
  const { inForce } = ahead?.reports[day + 1] ?? track.reports[day];
  const isDraft =
    track === draft && hasResolution(run!.model, inputs.scenario) && store.state.coarsen !== coarsen;
  if (picture?.frame === frame && picture.inForce === inForce && picture.draft === isDraft) return picture;
  return { report: track.reports[day], layer, frame, inForce, coarsen, draft: isDraft };
}

/** Shows the best picture of today that there is. With none, the last one stays. */
function present(): void {
  const { run, day, geography, coarsen } = store.state;
  if (!run || !draft?.inputs) return;
  const sharp = fine && pictureOf(fine.track, store.state, fine.coarsen);
  const picture = sharp ?? pictureOf(draft, draft.inputs, draftCoarsening(run.model, run.scenario));
  if (picture) store.set({ picture, reports: sharp ? fine!.track.reports : draft.reports });
  store.set({ outlook: draft.reports, outlookComplete: draft.known === run.scenario.days });

  const share = fine?.track.runs(store.state) && day > 0 ? Math.min(1, fine.track.horizon / day) : 0;
  const refining =
    fine && !sharp ? { text: `Refining to ${cellSize(geography, fine.coarsen)} cells`, share } : undefined;
  // Only this model's draft is slow enough to be waited for.
  const waiting = !picture && !store.state.playing && day > 0 && isStochastic(run.model);
  const progress = waiting
    ? { text: `Running to day ${day}`, share: Math.min(1, draft.horizon / day) }
    : refining;
  if (!sameJson(progress, store.state.progress)) store.set({ progress });

  // The first days are the quickest in a solver that skips what is untouched, so they are left out.
  if (draft.horizon > run.scenario.days / 4)
    fastestDraftMs = Math.min(fastestDraftMs, draft.msPerDay ?? Infinity);
  // A finer map is downloaded only once the picture is moving.
  const started = day > 1 || !store.state.playing;
  if (
    coarsen === undefined &&
    started &&
    draft.known === run.scenario.days &&
    hasResolution(run.model, run.scenario)
  ) {
    store.set({ coarsen: smoothCoarsening(fastestDraftMs, crossOriginIsolated ? device.threads : 1) });
  }
}

/** The track that the clock waits for. It plays the draft meanwhile if the fine run can catch up. */
function pacemaker(): Track | undefined {
  if (!fine || !store.state.settled) return draft;
  const tooSlow = (fine.track.msPerDay ?? 0) * store.state.daysPerSecond > 400;
  return tooSlow || hasFrame(fine.track, store.state.day) ? fine.track : draft;
}

let owedDays = 0;
let lastTick: number | undefined;

function tick(now: number): void {
  const { playing, daysPerSecond, scenario, day, picture } = store.state;
  if (!playing) {
    lastTick = undefined;
    return;
  }
  requestAnimationFrame(tick);
  const elapsed = Math.max(0, now - (lastTick ?? now)) / 1000;
  lastTick = now;
  // Time spent waiting is not made up for.
  owedDays = Math.min(owedDays + elapsed * daysPerSecond, 1 + daysPerSecond / 10);
  if (!picture) return;
  const track = pacemaker();
  let next = day;
  for (; owedDays >= 1 && hasFrame(track, next + 1); owedDays--) next++;
  store.set({ day: next, playing: next < scenario.days });
}

/** The first day on which something can be made to happen without replaying the fine run. */
export function firstOpenDay(): number {
  const { day, playing, daysPerSecond } = store.state;
  const lead = playing ? Math.ceil(daysPerSecond / 15) + 1 : 0;
  const horizon = fine?.track.horizon ?? 0;
  return 1 + (horizon <= day + lead + 1 ? Math.max(day + lead, horizon) : day);
}

export function startPlayer(): void {
  store.watch(
    ["scenario", "files", "run", "layer", "day", "coarsen", "settled", "playing", "daysPerSecond"],
    steer,
  );
}

export function startClock(): void {
  store.watch(["playing"], ({ playing }) => {
    if (!playing || lastTick !== undefined) return;
    lastTick = performance.now();
    requestAnimationFrame(tick);
  });
}
