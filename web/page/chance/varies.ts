// What makes one run of a scenario differ from the next.
import type { ModelSpec } from "../engine/types.ts";
import type { ParameterValue, Scenario } from "../scenario.ts";
import { modelOf, type State } from "../state.ts";

export function isStochastic(model: ModelSpec | undefined): boolean {
  return model?.name === "stochastic-sei2hrd";
}

export function isLeftToChance(state: Readonly<State>): boolean {
  return isStochastic(modelOf(state)) || Boolean(state.scenario.parameters?.flights);
}

export function rangeOf(value: ParameterValue | undefined): [low: number, high: number] | undefined {
  return value && typeof value === "object" && "range" in value
    ? (value.range as [number, number])
    : undefined;
}

export function hasRanges({ parameters = {} }: Scenario): boolean {
  return Object.values(parameters).some(rangeOf);
}
