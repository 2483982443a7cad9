// The figures of the place under the pointer.
import { sideUnderPointer } from "../compare/divider.ts";
import { byId, element } from "../dom.ts";
import { infectionsSoFar, regionsOf, total } from "../figures.ts";
import { areaName, people, percent } from "../format.ts";
import { store, type State } from "../state.ts";
import { clamp } from "./camera.ts";
import { areaAround } from "./tools.ts";
import { measuresIn } from "./zones.ts";

const GAP_PX = 16;

function row(label: string, ...values: string[]): HTMLElement {
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, label),
    ...values.map((value) => element("td", {}, value)),
  );
}

function showReadout(state: Readonly<State>): void {
  const { hover, geography, picture, run, reports, tables, mapSize } = state;
  const box = byId("readout");
  box.hidden = !hover || !picture?.report.regions.length;
  if (box.hidden || !hover || !geography || !picture || !run) return;

  const { model } = run;
  const area = areaAround(state, hover.region);
  const regions = regionsOf(geography, area);
  const residents = total(model, reports[0], model.compartments, regions);
  const withShare = (count: number): string[] => [
    people(count),
    percent(residents > 0 ? count / residents : 0),
  ];
  const count = (column: string): number => total(model, picture.report, [column], regions);
  const hospitalRows = (): HTMLElement[] => [
    row("In hospital", ...withShare(count("H"))),
    row("Free beds", ...withShare(count("beds"))),
    ...(regions.length === 1 ? [row("Days overfull", people(count("days_over_capacity")), "")] : []),
    row("Deaths", ...withShare(count("D"))),
  ];
  const rows = [
    row("Infected now", ...withShare(total(model, picture.report, model.infected, regions))),
    row("Infected so far", ...withShare(infectionsSoFar(model, reports, picture.report.day, regions))),
    ...(model.columns.includes("beds") ? hospitalRows() : []),
    row(model.grids.length > 0 ? "Cells" : "Residents", people(residents), ""),
  ];
  const measures = measuresIn(tables.measures, picture.inForce?.[hover.region] ?? 0).map(
    ({ label }) => label,
  );
  box.replaceChildren(element("b", {}, areaName(geography, area)), element("table", {}, ...rows));
  if (measures.length > 0) box.append(element("p", {}, `In force: ${measures.join(", ")}`));

  const { offsetWidth, offsetHeight } = box;
  const fitsRight = hover.at.x + GAP_PX + offsetWidth < mapSize.width;
  const fitsAbove = hover.at.y - GAP_PX - offsetHeight > 0;
  const left = clamp(fitsRight ? hover.at.x + GAP_PX : hover.at.x - GAP_PX - offsetWidth, 4, mapSize.width);
  box.style.translate = `${left}px ${fitsAbove ? hover.at.y - GAP_PX - offsetHeight : hover.at.y + GAP_PX}px`;
}

export function startReadout(): void {
  store.watchFrames(["hover", "picture"], (state) => showReadout(sideUnderPointer(state)));
}
