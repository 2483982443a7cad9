// The buttons and the legend around the map.
import { byId, element, setText, showOptions } from "../dom.ts";
import { positionOn } from "../engine/levels.ts";
import { isDrawn } from "../paint/painted.ts";
import { store, type State } from "../state.ts";
import { layerOf, layersOf, MEASURE_COLOURS, MEASURES_LAYER, styleOf, type LayerStyle } from "./layers.ts";
import { toolOf, tools } from "./tools.ts";
import { OUTLINED_MEASURES } from "./zones.ts";

export function rampOf(label: string, { scale, ramp, ticks, format, unit }: LayerStyle): HTMLElement {
  const bar = element("div", { class: "ramp" });
  bar.style.backgroundImage = `linear-gradient(to right, ${ramp.join(", ")})`;
  const marks = ticks.map((value) => {
    const mark = element("span", {}, format(value));
    const position = positionOn(scale, value);
    mark.style.left = `${100 * position}%`;
    mark.style.translate = `${position === 0 || position === 1 ? -100 * position : -50}%`;
    return mark;
  });
  const title = element("p", {}, element("b", {}, label), unit && `, ${unit}`);
  return element("div", {}, title, bar, element("div", { class: "ticks" }, ...marks));
}

/** Filled swatches on the measures' own layer; on the others, only those that are outlined. */
function measureKeys({ scenario, tables }: Readonly<State>, filled: boolean): HTMLElement[] {
  const isPainted = (name: string): boolean =>
    scenario.measures!.some((measure) => measure.type === name && isDrawn(measure));
  return tables.measures
    .filter(({ name }) => scenario.measures?.some(({ type }) => type === name))
    .filter(({ name }) => filled || OUTLINED_MEASURES.includes(name) || isPainted(name))
    .map(({ name, label }) => {
      const swatch = element("i", { class: filled ? "filled" : "" });
      swatch.style.color = MEASURE_COLOURS[name];
      return element("li", {}, swatch, label);
    });
}

function showLegend(state: Readonly<State>): void {
  if (!state.run) return;
  const { model } = state.run;
  const layer = layerOf(model, state.layer);
  const options = layersOf(model).map(({ key, label }): [string, string] => [key, label]);
  showOptions(byId("layers"), options, layer.key, (key) => store.set({ layer: key }));

  const keys = measureKeys(state, layer === MEASURES_LAYER);
  const list = keys.length > 0 ? [element("ul", {}, ...keys)] : [];
  if (layer !== MEASURES_LAYER)
    return byId("legend").replaceChildren(rampOf(layer.label, styleOf(model, layer)), ...list);
  const title = element(
    "p",
    {},
    element("b", {}, "Measures in force"),
    keys.length > 0 ? "" : ": none in this scenario",
  );
  byId("legend").replaceChildren(element("section", {}, title, ...list));
}

function showTools(state: Readonly<State>): void {
  const usable = state.run?.model.takes_seeds_and_measures === true;
  const options = Object.entries(tools).map(([key, { label }]): [string, string] => [key, label]);
  const choose = (tool: string): void => store.set({ tool, placing: undefined, hover: undefined });
  showOptions(byId("tools"), usable ? options : [], state.placing ? "" : state.tool, choose);
  setText(byId("hint"), state.geography?.regions.length ? toolOf(state).hint(state) : "");
  byId("hint").classList.toggle("placing", state.placing !== undefined);
}

export function startLegend(): void {
  store.watchFrames(["run", "layer"], showLegend);
  store.watchFrames(["run", "tool", "placing", "geography", "brush"], showTools);
}
