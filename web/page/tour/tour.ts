// Leads through a lesson: loads each step's scenario, follows its control, and hands back the sandbox.
import { assets } from "../assets.ts";
import { complain, editScenario, restart } from "../commands.ts";
import { device } from "../device.ts";
import { sharedEngine } from "../engine/client.ts";
import { flyTo } from "../place/fly.ts";
import { DRAFT_COARSEN } from "../run/resolution.ts";
import { NO_FILES, sameJson, type Files, type Scenario } from "../scenario.ts";
import { store, type Area, type State } from "../state.ts";
import {
  checkLesson,
  extremesOf,
  firstValue,
  scenarioAt,
  type Lesson,
  type Settings,
  type Step,
} from "./lesson.ts";

/** Where the visitor is in a lesson. */
export interface Tour {
  lesson: Lesson;
  step: number;
  /** Of the step's control. */
  value: number;
  /** The scenario that the value stands for. */
  scenario: Scenario;
  /** Those that came with the lesson. */
  files: Files;
}

const DAYS_PER_SECOND = 20;
const PLACE_FILLS = 0.15;
const SANDBOX_KEYS = [
  "scenario",
  "original",
  "files",
  "layer",
  "charted",
  "daysPerSecond",
  "tool",
  "pinned",
  "swiping",
  "camera",
] as const;

/** What the visitor had before the tour. */
let sandbox: Partial<State> | undefined;
/** The scenario that the tour last loaded; any other has come from elsewhere, and ends it. */
let loaded: Scenario | undefined;
/** Counts requests, so that a slow answer cannot undo a later one. */
let requests = 0;
let pausedYet = false;
let flownFor: Step | undefined;

export function stepOf({ lesson, step }: Tour): Step {
  return lesson.steps[step];
}

function resolve(step: Step, value: number, further?: Settings): Promise<Scenario> {
  return sharedEngine().call("resolve", JSON.stringify(scenarioAt(step, value, assets.scenarios, further)));
}

async function runsAt(step: Step, value: number): Promise<Pick<State, "scenario" | "pinned">> {
  const { against } = step;
  const [scenario, other] = await Promise.all([
    resolve(step, value),
    against && resolve(step, value, against.set),
  ]);
  return { scenario, pinned: other && { scenario: other, label: against!.label } };
}

/** From day 0, or for those who want no motion, at the day that tells most. */
function playStep(step: Step, { days }: Scenario): void {
  pausedYet = false;
  if (device.reducedMotion) store.set({ day: Math.min(step.pause_on ?? days, days), playing: false });
  else restart();
}

async function enter(lesson: Lesson, index: number, files: Files): Promise<void> {
  const request = ++requests;
  const step = lesson.steps[index];
  const value = firstValue(step);
  const { scenario, pinned } = await runsAt(step, value);
  if (request !== requests) return;
  if (!store.state.tour) sandbox = Object.fromEntries(SANDBOX_KEYS.map((key) => [key, store.state[key]]));
  loaded = scenario;
  flownFor = undefined;
  store.set({
    tour: { lesson, step: index, value, scenario, files },
    scenario,
    original: scenario,
    files,
    pinned,
  });
  store.set({ layer: step.layer, charted: step.chart, swiping: step.against?.swipe === true, split: 0.5 });
  store.set({ camera: { zoom: 1 }, selection: undefined, placing: undefined, notice: undefined });
  store.set({ tool: "select", sheetOpen: false, daysPerSecond: DAYS_PER_SECOND });
  playStep(step, scenario);
}

/** Rejects, and leaves the screen alone, if any step's scenario is faulty at any end of its control. */
export async function openLesson(lesson: Lesson, where: string, files: Files): Promise<void> {
  for (const [index, each] of lesson.steps.entries()) {
    const tryAt = async (value: number, further?: Settings): Promise<Scenario> =>
      resolve(each, value, further);
    const tries = extremesOf(each).map((value) => tryAt(value));
    if (each.against) tries.push(tryAt(firstValue(each), each.against.set));
    await Promise.all(tries).catch((error: Error) => {
      throw new Error(`${where}: steps[${index}]: ${error.message}`);
    });
  }
  await enter(lesson, 0, files);
}

/** A shipped lesson, which the tests have checked. Steps count from 0. */
export async function openShippedLesson(name: string, step: number = 0): Promise<void> {
  if (!Object.hasOwn(assets.lessons, name)) throw new Error(`There is no lesson called "${name}".`);
  const lesson = checkLesson(assets.lessons[name], name);
  if (!lesson.steps[step])
    throw new Error(`The steps of "${lesson.title}" go from 1 to ${lesson.steps.length}.`);
  await enter(lesson, step, NO_FILES);
}

export function leaveTour(): void {
  requests++;
  store.set({
    ...sandbox,
    tour: undefined,
    selection: undefined,
    coarsen: undefined,
    day: 0,
    playing: !device.reducedMotion,
  });
}

/** One step on or back. Past the last lies the sandbox. */
export function moveBy(steps: number): void {
  const { tour } = store.state;
  if (!tour) return;
  if (tour.step + steps >= tour.lesson.steps.length) return leaveTour();
  enter(tour.lesson, Math.max(0, tour.step + steps), tour.files).catch(complain);
}

/** A slider stays on the day shown, so that the map answers to it; the other controls replay. */
export async function setControl(value: number): Promise<void> {
  const request = ++requests;
  const tour = store.state.tour!;
  const step = stepOf(tour);
  const { scenario, pinned } = await runsAt(step, value);
  if (request !== requests) return;
  editScenario(scenario);
  store.set({ pinned, tour: { ...tour, value, scenario: store.state.scenario } });
  if (step.control.kind !== "slider") playStep(step, scenario);
}

/** The area that a step is about, by a region's id or a district's id, code or name. */
export function placeOf({ tour, geography }: Readonly<State>): Area | undefined {
  const place = tour && stepOf(tour).place;
  if (place === undefined || !geography) return undefined;
  const region = geography.regions.findIndex(({ id }) => id === place);
  if (region >= 0) return { level: "regions", index: region };
  const index = geography.districts.findIndex(({ id, code, name }) => [id, code, name].includes(place));
  return index >= 0 ? { level: "districts", index } : undefined;
}

/** The chart stays on what the text is about, whatever is clicked on the map. */
function holdPlace(state: Readonly<State>): void {
  const { tour, run, selection } = state;
  if (!tour || run?.scenario !== tour.scenario) return;
  const area = placeOf(state);
  if (!sameJson(area, selection)) store.set({ selection: area });
  const step = stepOf(tour);
  if (step === flownFor) return;
  flownFor = step;
  if (area) flyTo(area, PLACE_FILLS);
  else if (step.place) complain(`This step is about "${step.place}", which is not on its map.`);
}

export function startTour(): void {
  // Drafts alone are shown, so that the text, the chart and the map are all of one run.
  store.watch(["tour", "coarsen"], ({ tour }) => tour && store.set({ coarsen: DRAFT_COARSEN }));
  store.watch(["tour", "run", "selection"], holdPlace);
  store.watch(["day"], ({ tour, day, playing }) => {
    const pauseOn = tour && stepOf(tour).pause_on;
    if (pauseOn === undefined || pausedYet || !playing || day < pauseOn) return;
    pausedYet = true;
    store.set({ day: pauseOn, playing: false });
  });
  store.watch(["original"], ({ tour, original }) => {
    if (!tour || original === loaded) return;
    const { daysPerSecond, tool } = sandbox!;
    store.set({ tour: undefined, pinned: undefined, coarsen: undefined, daysPerSecond, tool });
  });
}
