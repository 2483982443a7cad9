// What the chart can show besides new infections, the bands of many runs, and the hospitals' capacity.
import { byId, element, showOptions } from "../dom.ts";
import type { ModelSpec } from "../engine/types.ts";
import { chartedColumn, chartedValues, regionsOf, total } from "../figures.ts";
import { people, percent } from "../format.ts";
import { store, type Curve, type State } from "../state.ts";
import { askForRuns, stopRuns, USUAL_RUNS } from "./runs.ts";
import { hasRanges, isStochastic } from "./varies.ts";

const PURPLE = "#6f3a9e";
const INK = "#1d1b22";
const QUANTITIES: [column: string, label: string, meaning: string][] = [
  ["new_infections", "Infections", "New each day"],
  ["H", "In hospital", ""],
  ["D", "Deaths", "Deaths so far"],
];

/** In full, for where it stands without the chart's buttons. */
export function chartedName(state: Readonly<State>): string {
  const names: Record<string, string> = { H: "In hospital", D: "Deaths so far" };
  return names[chartedColumn(state)] ?? "New infections a day";
}

function bandCurves(state: Readonly<State>): Curve[] {
  const { ensemble, selection } = state;
  const band = ensemble?.bands[chartedColumn(state)];
  if (!band || selection || ensemble.runs < 2) return [];
  return [
    { label: "Nine runs in ten", colour: `${PURPLE}26`, low: band.p05, values: band.p95 },
    { label: "Half of the runs", colour: `${PURPLE}40`, low: band.p25, values: band.p75 },
    { label: "Median", colour: PURPLE, values: band.median },
  ];
}

/** The beds of the area on the chart, and its patients day by day as the chart draws them. */
function hospitalsOf(state: Readonly<State>): { beds: number; patients: number[] } | undefined {
  const { run, outlook, reports, picture, geography, selection } = state;
  if (!run || !picture || chartedColumn(state) !== "H" || outlook.length === 0) return undefined;
  const regions = selection && geography ? regionsOf(geography, selection) : undefined;
  const drawn = [...reports.slice(0, picture.report.day + 1), ...outlook.slice(picture.report.day + 1)];
  return { beds: total(run.model, outlook[0], ["beds"], regions), patients: chartedValues(state, drawn) };
}

function capacityCurves(state: Readonly<State>): Curve[] {
  const hospitals = hospitalsOf(state);
  if (!hospitals) return [];
  const values = Array.from({ length: state.scenario.days + 1 }, () => hospitals.beds);
  return [{ label: "Free beds", colour: INK, dash: [7, 4], values }];
}

function keyItem(mark: string, colour: string, text: string): HTMLElement {
  const swatch = element("i", { class: mark });
  swatch.style.color = colour;
  return element("span", {}, swatch, text);
}

function keyItems(state: Readonly<State>): HTMLElement[] {
  const items: HTMLElement[] = [];
  const meaning = QUANTITIES.find(([column]) => column === chartedColumn(state))?.[2];
  if (meaning && quantitiesOf(state.run?.model).length > 0)
    items.push(keyItem("line", "var(--accent)", meaning));
  const hospitals = hospitalsOf(state);
  if (hospitals) {
    const days = hospitals.patients.filter((count) => count > hospitals.beds).length;
    const verdict = days === 0 ? "never exceeded" : `exceeded on ${days} day${days === 1 ? "" : "s"}`;
    items.push(
      keyItem(
        "dashed",
        INK,
        `${people(hospitals.beds)} free beds${state.outlookComplete ? `, ${verdict}` : ""}`,
      ),
    );
  }
  const { ensemble, selection, runsWanted } = state;
  const done = ensemble?.runs ?? 0;
  if (ensemble && done > 1) {
    const diedOut = ensemble.dies_out.chance > 0 ? `; ${percent(ensemble.dies_out.chance)} died out` : "";
    items.push(
      selection
        ? element("span", {}, "Bands are for the whole map only")
        : keyItem("band", PURPLE, `Median, 50% and 90% of ${done} runs${diedOut}`),
    );
  } else if (done < runsWanted) {
    items.push(element("span", {}, `Making run ${done + 1} of ${runsWanted}…`));
  }
  return items;
}

function quantitiesOf(model: ModelSpec | undefined): [string, string][] {
  const offered = QUANTITIES.filter(([column]) => model?.columns.includes(column));
  return offered.length > 1 ? offered.map(([column, label]) => [column, label]) : [];
}

function show(state: Readonly<State>): void {
  const { run, ensemble, runsWanted } = state;
  const quantities = quantitiesOf(run?.model);
  showOptions(byId("quantities"), quantities, chartedColumn(state), (charted) => store.set({ charted }));
  byId("chart-title").classList.toggle("unseen", quantities.length > 0);

  const items = keyItems(state);
  byId("chart-marks").replaceChildren(...items);
  const running = (ensemble?.runs ?? 0) < runsWanted;
  const inviting =
    runsWanted === 0 && run !== undefined && (isStochastic(run.model) || hasRanges(run.scenario));
  const actions: [string, string][] = running
    ? [["stop", "Stop"]]
    : inviting
      ? [["run", `Run it ${USUAL_RUNS} times`]]
      : [];
  showOptions(byId("chart-actions"), actions, "", running ? stopRuns : () => askForRuns(USUAL_RUNS));
  byId("chart-key").hidden = items.length + actions.length === 0;
}

export function startChanceCurves(): void {
  store.watch(["run", "outlook", "selection", "charted", "ensemble"], (state) =>
    store.set({
      curves: { ...store.state.curves, bands: bandCurves(state), capacity: capacityCurves(state) },
    }),
  );
  store.watchFrames(["curves", "picture", "outlookComplete", "runsWanted"], show);
}
