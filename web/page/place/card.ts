// The chosen place's own peak and totals, beside its curve on the chart.
import { byId, element, setText } from "../dom.ts";
import { infectionsSoFar, newInfections, regionsOf, total } from "../figures.ts";
import { areaName, longDate, people, percent, shortDate } from "../format.ts";
import { highestOf } from "../run/totals.ts";
import { store, type State } from "../state.ts";

/** A peak this long ago in the run on the screen is taken from that run, and no longer from the draft. */
const PEAK_PASSED_DAYS = 7;

type Row = [label: string, value: string, detail: string];

function peakRow({ run, reports, outlook, picture }: Readonly<State>, regions: number[]): Row {
  const { model, scenario } = run!;
  const today = picture!.report.day;
  const [ahead, seen] = [outlook, reports.slice(0, today + 1)].map((days) =>
    highestOf(newInfections(model, days, regions)),
  );
  const { day, value } = Math.max(ahead.day, seen.day) + PEAK_PASSED_DAYS <= today ? seen : ahead;
  if (value * scenario.days < 1) return ["Peak", "None", "it is not reached"];
  const date = (scenario.days < 365 ? shortDate : longDate)(scenario, day);
  return [
    "Peak",
    day === scenario.days ? "Still to come" : date,
    day === scenario.days ? `after ${date}` : `${value < 1 ? "under 1" : people(value)} new a day`,
  ];
}

function rowsFor(state: Readonly<State>, regions: number[], residents: number): Row[] {
  const { run, reports, outlook, picture } = state;
  const { model, scenario } = run!;
  const share = (label: string, count: number): Row => [
    label,
    percent(count / (residents || 1)),
    `${people(count)} people`,
  ];
  const soFar = infectionsSoFar(model, reports, picture!.report.day, regions);
  const whole = picture!.report.day === scenario.days ? reports : outlook;
  const rows = [
    peakRow(state, regions),
    share("Infected so far", soFar),
    share(
      `By ${shortDate(scenario, scenario.days)}`,
      Math.max(soFar, infectionsSoFar(model, whole, scenario.days, regions)),
    ),
  ];
  if (model.compartments.includes("D"))
    rows.push(["Deaths", people(total(model, whole[scenario.days], ["D"], regions)), "by then"]);
  return rows;
}

function showPlace(state: Readonly<State>): void {
  const { selection, geography, run, picture, outlook, outlookComplete } = state;
  const card = byId("place");
  // A model of bare grids counts no people.
  card.hidden =
    !selection || state.tour !== undefined || !picture?.report.regions.length || run!.model.grids.length > 0;
  document.body.classList.toggle("has-place", !card.hidden);
  if (card.hidden || !selection || !geography || !run || outlook.length === 0) return;
  const regions = regionsOf(geography, selection);
  const residents = total(run.model, outlook[0], run.model.compartments, regions);
  setText(byId("place-name"), areaName(geography, selection));
  setText(byId("place-size"), `${people(residents)} residents`);
  const list = byId("place-figures");
  list.setAttribute("aria-busy", String(!outlookComplete));
  if (!outlookComplete) return;
  const rows = rowsFor(state, regions, residents);
  if (list.children.length !== rows.length)
    list.replaceChildren(...rows.map(() => element("div", {}, element("dt"), element("dd"), element("dd"))));
  rows.forEach((texts, row) =>
    texts.forEach((text, part) => setText(list.children[row].children[part], text)),
  );
}

export function startPlaceCard(): void {
  byId("place-close").onclick = () => {
    store.set({ selection: undefined, hover: undefined });
    byId("find-place").focus();
  };
  store.watchFrames(["selection", "picture", "outlookComplete", "tour"], showPlace);
}
