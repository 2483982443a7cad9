// The Figures dialog: the map and the chart as sentences and as tables.
import { openDialog } from "../dialog.ts";
import { byId, element, showOptions } from "../dom.ts";
import { infectionsSoFar, newInfections, regionsOf, total } from "../figures.ts";
import { areaName, capitalised, levelName, longDate, people, percent } from "../format.ts";
import { store, type Area, type State } from "../state.ts";
import { chartedReports, placeFigures, summaryOf } from "./summary.ts";

const MOST_PLACES = 100;
const MOST_WEEKS = 110;

function table(caption: string, headings: string[], rows: string[][]): HTMLElement {
  const row = ([name, ...values]: string[]): HTMLElement =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      ...values.map((value) => element("td", {}, value)),
    );
  return element(
    "table",
    {},
    element("caption", {}, caption),
    element(
      "thead",
      {},
      element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading))),
    ),
    element("tbody", {}, ...rows.map(row)),
  );
}

function placesTable(state: Readonly<State>, level: Area["level"]): HTMLElement {
  const places = placeFigures(state, level);
  const { day } = state.picture!.report;
  const date = longDate(state.scenario, day);
  const which =
    places.length > MOST_PLACES
      ? `The ${MOST_PLACES} with the largest share infected`
      : "Largest share infected first";
  const rows = places
    .slice(0, MOST_PLACES)
    .map(({ name, residents, infected, regions }) => [
      name,
      people(infected),
      percent(infected / residents),
      percent(infectionsSoFar(state.run!.model, state.reports, day, regions) / residents),
    ]);
  return table(
    `${which}, on ${date}.`,
    ["Place", "Infected now", "Share of residents", "Infected so far"],
    rows,
  );
}

function weeksTable(state: Readonly<State>): HTMLElement {
  const { run, geography, selection, picture } = state;
  const { model, scenario } = run!;
  const regions = selection && regionsOf(geography!, selection);
  const reports = chartedReports(state);
  const daily = newInfections(model, reports, regions);
  const everyone = total(model, reports[0], model.compartments, regions);
  const stride = 7 * Math.ceil(scenario.days / 7 / MOST_WEEKS);
  const hasDeaths = model.compartments.includes("D");
  let soFar = 0;
  const rows = reports.flatMap((report, day) => {
    soFar += daily[day];
    if (day % stride !== 0 && day !== scenario.days) return [];
    const infected = total(model, report, model.infected, regions);
    const deaths = hasDeaths ? [people(total(model, report, ["D"], regions))] : [];
    return [
      [
        longDate(scenario, day),
        people(daily[day]),
        people(infected),
        percent(soFar / everyone || 0),
        ...deaths,
      ],
    ];
  });
  const where = selection ? areaName(geography!, selection) : "The whole map";
  const ahead =
    reports[picture!.report.day] !== state.outlook[picture!.report.day] &&
    picture!.report.day < scenario.days;
  const caption = `${where}, every ${stride} days.${ahead ? " Days after the one shown come from a quicker run with larger cells." : ""}`;
  return table(
    caption,
    ["Date", "New that day", "Infected now", "Infected so far", ...(hasDeaths ? ["Deaths"] : [])],
    rows,
  );
}

function openFigures(): void {
  if (!store.state.picture) return;
  store.set({ playing: false });
  const { state } = store;
  const { geography } = state;
  const { map, chart } = summaryOf(state);
  const levels = (["districts", "regions"] as const).filter((level) => geography![level].length > 1);
  const options: [string, string][] = [
    ["weeks", "Over time"],
    ...levels.map((level): [string, string] => [level, capitalised(levelName(geography, level))]),
  ];
  const choices = element("div", { class: "options", role: "group", "aria-label": "Which table" });
  const holder = element("div", { class: "table", tabindex: "0", role: "region", "aria-label": "Table" });
  const show = (key: string): void => {
    showOptions(choices, options, key, show);
    holder.replaceChildren(key === "weeks" ? weeksTable(state) : placesTable(state, key as Area["level"]));
    holder.scrollTop = 0;
  };
  show("weeks");
  openDialog("The figures", element("p", {}, map), element("p", {}, chart), choices, holder).id =
    "figures-dialog";
}

export function startTables(): void {
  byId("show-figures").onclick = openFigures;
}
