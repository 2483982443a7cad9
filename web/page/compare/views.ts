// The pinned run beside the visitor's own: a sentence, a second curve, and a swipe or a difference map.
import { byId, setMarkedText, setText, showOptions } from "../dom.ts";
import { chartedColumn, chartedValues, total } from "../figures.ts";
import { DIFFERENCE_LAYER, differenceLevel } from "../map/layers.ts";
import { sharesInfected, totalsOf } from "../run/totals.ts";
import { sameJson } from "../scenario.ts";
import { store, type Curve, type State } from "../state.ts";
import { PINNED_COLOUR, startDivider } from "./divider.ts";
import { canSwipe, pin, unpin } from "./pin.ts";
import { verdict } from "./verdict.ts";

const INVITATION = [
  "",
  "This run is pinned.",
  " Now change something: add a measure, paint on the map, or move a slider.",
];

function pinnedCurves(state: Readonly<State>): Curve[] {
  const { pinned, pinnedRun, run } = state;
  if (!pinned || !run || !pinnedRun?.model.columns.includes(chartedColumn(state))) return [];
  const values = chartedValues({ ...state, run: { ...run, model: pinnedRun.model } }, pinnedRun.outlook);
  return [{ label: pinned.label, colour: PINNED_COLOUR, values, mayClip: true }];
}

function differenceNow({ layer, run, outlook, pinnedRun, day }: Readonly<State>): Uint8Array | undefined {
  if (layer !== DIFFERENCE_LAYER.key || !run || !pinnedRun) return undefined;
  if (outlook.length <= day || pinnedRun.outlook.length <= day) return store.state.difference;
  const before = sharesInfected(pinnedRun.model, pinnedRun.outlook, day);
  return Uint8Array.from(sharesInfected(run.model, outlook, day), (share, region) =>
    differenceLevel(share - before[region]),
  );
}

function showVerdict({ pinned, pinnedRun, run, outlook, outlookComplete, tour }: Readonly<State>): void {
  if (!pinned || !run || tour) return;
  const sentence = byId("verdict");
  const unchanged = sameJson(pinned.scenario, run.scenario);
  const ready = outlookComplete && outlook.length > 0 && pinnedRun?.complete;
  sentence.setAttribute("aria-busy", String(!unchanged && !ready));
  if (unchanged) return setMarkedText(sentence, INVITATION);
  if (!ready) return;
  const { model, scenario } = run;
  const hasDeaths = [model, pinnedRun.model].every(({ compartments }) => compartments.includes("D"));
  const [own, before] = [totalsOf(model, outlook), totalsOf(pinnedRun.model, pinnedRun.outlook)];
  setMarkedText(
    sentence,
    verdict(own, before, scenario, total(model, outlook[0], model.compartments), hasDeaths),
  );
}

function chooseView(view: string): void {
  const { layer } = store.state;
  const plainLayer = layer === DIFFERENCE_LAYER.key ? "infected" : layer;
  store.set({ swiping: view === "swipe", layer: view === DIFFERENCE_LAYER.key ? view : plainLayer });
}

function showBar(state: Readonly<State>): void {
  const { pinned, tour, layer, swiping, geography, pinnedRun } = state;
  byId("comparison").hidden = !pinned || tour !== undefined;
  byId("compare").setAttribute("aria-pressed", String(pinned !== undefined));
  document.body.classList.toggle("comparing", pinned !== undefined);
  byId("pinned-key").hidden = !pinned;
  if (!pinned) return;
  setText(byId("pinned-key"), pinned.label);
  const views: [string, string][] = [["own", "This run"]];
  if (!pinnedRun || canSwipe(state)) views.push(["swipe", "Swipe"]);
  if (geography?.regions.length) views.push([DIFFERENCE_LAYER.key, "Difference"]);
  const view =
    layer === DIFFERENCE_LAYER.key ? layer : swiping && views[1]?.[0] === "swipe" ? "swipe" : "own";
  showOptions(byId("compare-views"), views, view, chooseView);
}

export function startComparison(): void {
  byId("compare").onclick = () => {
    const { pinned, run } = store.state;
    if (pinned) unpin();
    else if (run) pin(run.scenario, 0.5);
  };
  byId("unpin").onclick = () => {
    unpin();
    byId("compare").focus();
  };
  startDivider();
  store.watch(["pinned", "pinnedRun", "selection", "charted"], (state) =>
    store.set({ curves: { ...store.state.curves, pinned: pinnedCurves(state) } }),
  );
  store.watchFrames(["layer", "day", "outlook", "pinnedRun"], (state) =>
    store.set({ difference: differenceNow(state) }),
  );
  store.watch(["pinned", "pinnedRun", "run", "outlookComplete", "tour"], showVerdict);
  store.watch(["pinned", "pinnedRun", "tour", "layer", "swiping", "run"], showBar);
}
