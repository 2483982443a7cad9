// What a click or a tap on the map does.
import { changeMeasure, complain, seedAt, tell } from "../commands.ts";
import { device } from "../device.ts";
import type { Point } from "../engine/types.ts";
import { levelName } from "../format.ts";
import { store, type Area, type State } from "../state.ts";

export interface Tool {
  label: string;
  hint(state: Readonly<State>): string;
  /** The point is in km; the region is undefined at sea. */
  click(point: Point, region: number | undefined): void;
  /** With this, one pointer's drag goes to the tool, and it takes two to move the map. */
  drag?(point: Point, phase: "start" | "move" | "end" | "cancel"): void;
}

const CLICK = device.touch ? "Tap" : "Click";

export const tools: Record<string, Tool> = {
  seed: {
    label: "Start an outbreak",
    hint: () => `${CLICK} the map to start an outbreak.`,
    click(point, region) {
      if (region === undefined)
        tell(`Nobody on this map lives there. ${CLICK} on land to start an outbreak.`);
      else seedAt(point, region).catch(complain);
    },
  },
  select: {
    label: "Inspect",
    hint: () => `${CLICK} a place to see its own curve.`,
    click(_, region) {
      store.set({ selection: region === undefined ? undefined : { level: "regions", index: region } });
    },
  },
};

/** Takes over from the chosen tool while a measure's places are being picked. */
const placeMeasure: Tool = {
  label: "",
  hint: ({ geography, placing }) => `${CLICK} ${levelName(geography, placing!.level)} to add or remove them.`,
  click(_, region) {
    const { geography, placing } = store.state;
    if (region === undefined || !geography || !placing) return;
    const { level, index } = areaAround(store.state, region);
    const { id, name } = geography[level][index];
    changeMeasure(placing.measure, (measure) => {
      const before = measure[level] ?? [];
      const others = before.filter((place) => place !== id && (level === "regions" || place !== name));
      const places = others.length < before.length ? others : [...before, id];
      return { ...measure, [level]: places.length > 0 ? places : undefined };
    });
  },
};

export function toolOf({ placing, tool, run }: Readonly<State>): Tool {
  if (placing) return placeMeasure;
  return run?.model.takes_seeds_and_measures ? tools[tool] : tools.select;
}

/** What pointing at a region means: itself, or its district while districts are being picked. */
export function areaAround({ geography, placing }: Readonly<State>, region: number): Area {
  if (placing?.level === "districts")
    return { level: "districts", index: geography!.regions[region].district };
  return { level: "regions", index: region };
}
