// Undo, for strokes and for every other change to a scenario's seeds and measures.
import { store, type State } from "../state.ts";
import type { Scenario } from "../scenario.ts";

export type Events = Pick<Scenario, "seeds" | "measures">;

const MOST_STEPS = 200;

let current: Events = {};
let loaded: Scenario | undefined;
/** Whether the last change was of a slider or a bar that has not come to rest. */
let moving = false;

const same = (a: Events, b: Events): boolean => a.seeds === b.seeds && a.measures === b.measures;
const count = ({ seeds = [], measures = [] }: Events): number => seeds.length + measures.length;

function record({ scenario, original, settled, history }: Readonly<State>): void {
  const before = current;
  current = { seeds: scenario.seeds, measures: scenario.measures };
  if (original !== loaded) {
    loaded = original;
    store.set({ history: [] });
  } else if (history.length > 0 && same(current, history.at(-1)!)) {
    // It was undone, or the engine refused it.
    store.set({ history: history.slice(0, -1) });
    moving = false;
  } else if (!same(current, before)) {
    const resized = count(current) !== count(before);
    if (resized || !moving) store.set({ history: [...history, before].slice(-MOST_STEPS) });
    moving = !resized;
  }
  if (settled) moving = false;
}

export function undo(): void {
  const { scenario, history, tour } = store.state;
  if (history.length > 0 && !tour)
    store.set({ scenario: { ...scenario, ...history.at(-1) }, placing: undefined });
}

export function startHistory(): void {
  store.watch(["scenario", "original", "settled"], record);
  addEventListener("keydown", (event) => {
    const typing = (event.target as Element).closest("input[type=search], input[type=text], textarea");
    if (typing || event.shiftKey || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z")
      return;
    event.preventDefault();
    undo();
  });
}
