// How the run ends, and what its measures save and cost against the same run without them.
// Both are drafts, so that the figures are there at once and compare like with like.
import { byId, setText } from "./dom.ts";
import { Engine } from "./engine/client.ts";
import { chartedValues, newInfections, total } from "./figures.ts";
import { longDate, number, people, percent, shortDate } from "./format.ts";
import { paintingFor } from "./map/layers.ts";
import { note, type Control } from "./panel/controls.ts";
import { draftCoarsening } from "./run/resolution.ts";
import { Track } from "./run/track.ts";
import { sameJson, type Inputs } from "./scenario.ts";
import { store, type Curve, type Outcome, type State } from "./state.ts";

let baseline: Track | undefined;
let withoutMeasures: Inputs | undefined;

function steerBaseline({ run, settled, pinned, tour }: Readonly<State>): void {
  if (!run?.scenario.measures?.length || pinned || tour || baseline?.engine.stopped) {
    baseline?.want(undefined);
    baseline?.engine.stop();
    baseline = undefined;
    return;
  }
  const inputs = { scenario: { ...run.scenario, measures: [] }, files: run.files };
  if (withoutMeasures?.files !== inputs.files || !sameJson(withoutMeasures.scenario, inputs.scenario))
    withoutMeasures = inputs;
  if (!settled) return;
  // If it fails, the draft has failed too and says why.
  baseline ??= new Track(new Engine(), { opened: publish, advanced: publish, failed: () => undefined });
  const coarsen = draftCoarsening(run.model, run.scenario);
  baseline.want({ ...withoutMeasures, ...paintingFor(run.model, ""), coarsen, day: 0, ahead: Infinity });
}

function baselineIsComplete({ run }: Readonly<State>): boolean {
  return Boolean(withoutMeasures && baseline?.runs(withoutMeasures) && baseline.known === run?.scenario.days);
}

function publish(): void {
  const { run, outlook, outlookComplete, curves } = store.state;
  if (!run || !outlookComplete || outlook.length === 0) return;
  const { model, scenario } = run;
  const unchecked = baselineIsComplete(store.state) ? baseline!.reports : undefined;
  const daily = newInfections(model, outlook);
  const outcome: Outcome = {
    end: outlook[scenario.days],
    population: total(model, outlook[0], model.compartments),
    peakDay: daily.indexOf(Math.max(...daily)),
    unchecked: unchecked?.[scenario.days],
  };
  const line = (values: number[]): Curve => ({
    label: "With no measures",
    colour: "#8b8791",
    mayClip: true,
    values,
  });
  store.set({
    outcome,
    curves: { ...curves, baseline: unchecked ? [line(chartedValues(store.state, unchecked))] : [] },
  });
}

function outcomeInWords({ outcome, run }: Readonly<State>): string {
  if (!outcome || !run || outcome.population === 0) return "";
  const { end, population, peakDay, unchecked } = outcome;
  const date = (day: number): string => (run.scenario.days < 365 ? shortDate : longDate)(run.scenario, day);
  const infected = `${percent(end.infections / population)} infected by ${date(end.day)}`;
  if (end.infections === 0) return "Nobody is infected";
  if (!unchecked) return `${peakDay < end.day ? `Peak ${date(peakDay)}` : "Still rising"}; ${infected}`;
  return `${infected}, against ${percent(unchecked.infections / population)} with no measures (grey)`;
}

export function costsSection({ outcome, run, tables, scenario }: Readonly<State>): Control[] {
  if (!outcome?.unchecked || !run || !scenario.measures?.length) return [];
  const { end, unchecked, population } = outcome;
  const difference = (before: number, after: number, what: string): string =>
    `${people(Math.abs(before - after))} ${after > before ? "more" : "fewer"} ${what}`;
  const saved = [difference(unchecked.infections, end.infections, "infections")];
  if (run.model.compartments.includes("D")) {
    saved.push(difference(total(run.model, unchecked, ["D"]), total(run.model, end, ["D"]), "deaths"));
  }
  const costs = tables.measures.flatMap(({ name, label }, type) => {
    const personDays = end.personDays?.[type] ?? 0;
    if (
      ["vaccination", "barrier"].includes(name) ||
      !scenario.measures?.some((measure) => measure.type === name)
    )
      return [];
    return [
      `${label}: ${people(personDays)} person-days, or ${number(personDays / population)} days a person.`,
    ];
  });
  return [
    { kind: "heading", id: "costs", label: "What they save, and what they cost" },
    note("saved", [`${saved.join(" and ")} by day ${end.day} than with no measures.`, ...costs].join("\n")),
  ];
}

export function startOutcome(): void {
  store.watch(["run", "settled", "pinned", "tour"], steerBaseline);
  store.watch(["run", "outlook", "outlookComplete", "pinned", "selection", "charted"], publish);
  store.watchFrames(["outcome"], (state) => setText(byId("outcome"), outcomeInWords(state)));
}
