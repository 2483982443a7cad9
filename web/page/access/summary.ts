// The map and the chart in sentences, which screen readers get whenever the picture comes to rest.
import { chartedName } from "../chance/curves.ts";
import { byId, setText } from "../dom.ts";
import { chartedValues, regionsOf, total } from "../figures.ts";
import { areaName, longDate, people, percent } from "../format.ts";
import { measuresIn } from "../map/zones.ts";
import { store, type Area, type State } from "../state.ts";

export interface PlaceFigures {
  name: string;
  residents: number;
  infected: number;
  regions: number[];
}

const PLACES_NAMED = 3;
const REST_MS = 600;
const list = new Intl.ListFormat("en-US");

/** Districts, unless there are too few to say much. */
function usualLevel({ geography }: Readonly<State>): Area["level"] {
  return (geography?.districts.length ?? 0) > PLACES_NAMED ? "districts" : "regions";
}

/** On the day shown, with the largest share infected first. */
export function placeFigures(
  { run, geography, picture, reports }: Readonly<State>,
  level: Area["level"],
): PlaceFigures[] {
  if (!run || !geography || !picture?.report.regions.length) return [];
  const { model } = run;
  const share = ({ infected, residents }: PlaceFigures): number => infected / residents;
  return geography[level]
    .map((_, index) => {
      const regions = regionsOf(geography, { level, index });
      return {
        name: areaName(geography, { level, index }),
        residents: total(model, reports[0], model.compartments, regions),
        infected: total(model, picture.report, model.infected, regions),
        regions,
      };
    })
    .filter(({ residents }) => residents > 0)
    .sort((a, b) => share(b) - share(a));
}

/** What the chart draws: the picture's run up to the day shown, and the draft after it. */
export function chartedReports({ picture, reports, outlook }: Readonly<State>): State["reports"] {
  const today = picture?.report.day ?? 0;
  return [...reports.slice(0, today + 1), ...outlook.slice(today + 1)];
}

function mapInWords(state: Readonly<State>): string[] {
  const { picture, tables } = state;
  const figures = [...byId("figures").children].map(
    ({ children: [label, value] }) => `${label.textContent}: ${value.textContent}.`,
  );
  const worst = placeFigures(state, usualLevel(state))
    .filter(({ infected }) => infected >= 0.5)
    .slice(0, PLACES_NAMED)
    .map(({ name, infected, residents }) => `${name} (${percent(infected / residents)})`);
  const anywhere = picture?.inForce?.reduce((bits, region) => bits | region, 0) ?? 0;
  const measures = measuresIn(tables.measures, anywhere).map(({ label }) => label);
  return [
    ...figures,
    ...(worst.length > 0 ? [`The share infected now is highest in ${list.format(worst)}.`] : []),
    ...(measures.length > 0 ? [`In force: ${list.format(measures)}.`] : []),
  ];
}

function chartInWords(state: Readonly<State>): string[] {
  const { run, geography, selection } = state;
  const values = chartedValues(state, chartedReports(state));
  const peak = values.reduce((best, count, day) => (count > values[best] ? day : best), 0);
  const subject = `${chartedName(state)}${selection ? ` in ${areaName(geography!, selection)}` : ""}`;
  const rising = peak === values.length - 1 ? ", the last day" : "";
  const outcome = byId("outcome").textContent?.replace(/^Peak [^;]*; | \(grey\)/g, "");
  return [
    values[peak] > 0 &&
      `${subject}: at most ${people(values[peak])}, on ${longDate(run!.scenario, peak)}${rising}`,
    ...[...byId("chart-marks").children].map((mark) => mark.textContent),
    outcome && `${selection ? "Everywhere" : "Over the whole run"}: ${outcome}`,
  ].flatMap((sentence) => (sentence ? [`${sentence}.`] : []));
}

export function summaryOf(state: Readonly<State>): { map: string; chart: string } {
  if (!state.run || !state.picture) return { map: "", chart: "" };
  return { map: mapInWords(state).join(" "), chart: chartInWords(state).join(" ") };
}

export function startSummary(): void {
  let timer = 0;
  const speak = (): void => {
    const { map, chart } = summaryOf(store.state);
    setText(byId("map-summary"), map);
    setText(byId("chart-summary"), chart);
  };
  // While it plays the picture never rests, so a screen reader is not flooded.
  store.watch(["picture", "outcome", "selection", "charted", "curves", "playing"], ({ playing }) => {
    clearTimeout(timer);
    if (!playing) timer = setTimeout(speak, REST_MS);
  });
  // The outlook does not change with the day, so it is said during play too.
  let outlookTimer = 0;
  store.watch(["outcome"], () => {
    clearTimeout(outlookTimer);
    outlookTimer = setTimeout(speak, REST_MS);
  });
}
