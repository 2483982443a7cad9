// Resolution, length, shipped scenarios, model and map.
import { assets, shippedMaps } from "../assets.ts";
import { complain, editScenario, loadScenario, setModel } from "../commands.ts";
import { chooseFiles } from "../drop.ts";
import { capitalised, cellSize, people } from "../format.ts";
import { COARSENINGS, DRAFT_COARSEN, hasResolution } from "../run/resolution.ts";
import { shippedMapOf, type Scenario } from "../scenario.ts";
import { modelOf, store, type State } from "../state.ts";
import { note, withUnit, type Control } from "./controls.ts";

const LONGEST_DAYS = 730;

function resolutionControls(state: Readonly<State>): Control[] {
  const { geography, coarsen = DRAFT_COARSEN } = state;
  if (!geography || !hasResolution(modelOf(state)!, state.scenario)) return [];
  const [columns, rows] = [geography.extent.x, geography.extent.y].map((km) =>
    Math.round(km / geography.finestCellKm / coarsen),
  );
  const options = COARSENINGS.map((option) => cellSize(geography, option).replace(" km", ""));
  const set = (index: number): void => store.set({ coarsen: COARSENINGS[index], notice: undefined });
  return [
    {
      kind: "choice",
      id: "resolution",
      label: "Size of a cell, in km",
      options,
      value: COARSENINGS.indexOf(coarsen),
      set,
    },
    note(
      "cells",
      `${columns} × ${rows}, or ${people(columns * rows)} cells. Smaller cells show more and run more slowly.`,
    ),
  ];
}

function modelControls(state: Readonly<State>): Control[] {
  const current = modelOf(state)!;
  const hasCells = (state.geography?.finestCellKm ?? 0) > 0;
  const models = state.tables.models.filter(
    (model) =>
      model === current ||
      (state.scenario.map && model.takes_seeds_and_measures && (hasCells || model.map === "regions")),
  );
  const options = models.map(({ label }) => label);
  return [
    { kind: "heading", id: "model-title", label: "Model" },
    {
      kind: "choice",
      id: "model",
      label: "",
      options,
      value: models.indexOf(current),
      set: (index) => setModel(models[index]),
    },
    note("model-help", current.help),
  ];
}

/** The same model on another map, seeded as a shipped scenario on that map is. */
function moveToMap({ scenario }: Readonly<State>, map: string): void {
  const onMap = Object.values(assets.scenarios).filter((shipped) => shippedMapOf(shipped) === map);
  const blank: Scenario = { version: scenario.version, model: "commuter-seir", map, days: scenario.days };
  loadScenario(onMap.find(({ model }) => model === scenario.model) ?? onMap[0] ?? blank).catch(complain);
}

function mapControls(state: Readonly<State>): Control[] {
  const maps = shippedMaps();
  const options = maps.map((name) => (name === "us" ? "United States" : capitalised(name)));
  const value = maps.indexOf(shippedMapOf(state.scenario) ?? "");
  const set = (index: number): void =>
    index === value ? undefined : index === maps.length ? chooseFiles() : moveToMap(state, maps[index]);
  return [
    { kind: "heading", id: "map-title", label: "Map" },
    {
      kind: "choice",
      id: "map",
      label: "",
      options: [...options, "Your own files…"],
      value: value < 0 ? maps.length : value,
      set,
    },
    note(
      "map-help",
      "Or drop files on the page: a scenario, a map file, or a table of regions with outlines, flows and neighbours. Nothing is uploaded.",
    ),
  ];
}

export function setupSection(state: Readonly<State>): Control[] {
  const { days, title } = state.scenario;
  const rank = ({ model }: Scenario): number => state.tables.models.findIndex(({ name }) => name === model);
  const shipped = Object.entries(assets.scenarios).sort(([, a], [, b]) => rank(a) - rank(b));
  const options = shipped.map(([name, scenario]) => scenario.title ?? name);
  const open = (index: number): void =>
    void loadScenario(shipped[index][1]).then(() => store.set({ playing: true }), complain);
  const setDays = (value: number): void => editScenario({ days: value });
  return [
    { kind: "heading", id: "run-title", label: "This run" },
    ...resolutionControls(state),
    {
      kind: "slider",
      id: "days",
      label: "Length",
      text: withUnit(days, "days"),
      value: days,
      min: 30,
      max: LONGEST_DAYS,
      step: 10,
      set: setDays,
    },
    ...modelControls(state),
    ...mapControls(state),
    { kind: "heading", id: "scenario-title", label: "Start from a scenario" },
    { kind: "choice", id: "scenario", label: "", options, value: options.indexOf(title ?? ""), set: open },
  ];
}
