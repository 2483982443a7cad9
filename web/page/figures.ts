// Sums over the engine's reports, for the whole map or for one area.
import type { DayReport, Geography, ModelSpec } from "./engine/types.ts";
import type { Area, State } from "./state.ts";

export function regionsOf({ regions }: Geography, { level, index }: Area): number[] {
  if (level === "regions") return [index];
  return regions.flatMap((region, at) => (region.district === index ? [at] : []));
}

/** The people in some columns, in some regions or everywhere. */
export function total(model: ModelSpec, report: DayReport, columns: string[], regions?: number[]): number {
  let sum = 0;
  for (const name of columns) {
    const column = model.columns.indexOf(name);
    if (!regions) sum += report.totals[column];
    else for (const region of regions) sum += report.regions[column][region];
  }
  return sum;
}

export function newInfections(model: ModelSpec, reports: DayReport[], regions?: number[]): number[] {
  return reports.map((report) => total(model, report, ["new_infections"], regions));
}

export function chartedColumn({ run, charted }: Readonly<State>): string {
  return run?.model.columns.includes(charted) ? charted : "new_infections";
}

/** What the chart shows of a run's reports: the chosen column, in the chosen area. */
export function chartedValues(state: Readonly<State>, reports: DayReport[]): number[] {
  const { run, geography, selection } = state;
  const regions = selection && geography ? regionsOf(geography, selection) : undefined;
  return reports.map((report) => total(run!.model, report, [chartedColumn(state)], regions));
}

export function infectionsSoFar(
  model: ModelSpec,
  reports: DayReport[],
  day: number,
  regions?: number[],
): number {
  return newInfections(model, reports.slice(0, day + 1), regions).reduce((sum, people) => sum + people, 0);
}
