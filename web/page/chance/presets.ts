// The stochastic model's two sets of values. The second is that of a shipped scenario.
import { assets } from "../assets.ts";
import { setParameters } from "../commands.ts";
import { percent } from "../format.ts";
import { note, type Control } from "../panel/controls.ts";
import { without } from "../scenario.ts";
import { modelOf, type State } from "../state.ts";
import { isStochastic } from "./varies.ts";

export function presetsSection(state: Readonly<State>): Control[] {
  const model = modelOf(state)!;
  if (!isStochastic(model)) return [];
  const original = without(assets.scenarios["us-early-guesses"].parameters!, "flights");
  const defaults = Object.fromEntries(
    model.parameters.filter(({ key }) => key in original).map((spec) => [spec.key, spec.default]),
  );
  const presets = [defaults, original];
  const values = state.scenario.parameters ?? {};
  const { hospitalised_share: admitted, fatal_share: dead } = state.run?.facts ?? {};
  const severity =
    dead === undefined
      ? ""
      : ` Of those infected, ${percent(admitted)} go to hospital and ${percent(dead)} die.`;
  return [
    { kind: "heading", id: "preset-title", label: "Which virus" },
    {
      kind: "choice",
      id: "preset",
      label: "",
      options: ["Like 2020", "Early guesses"],
      value: presets.findIndex((preset) => Object.keys(preset).every((key) => preset[key] === values[key])),
      set: (index) => setParameters(presets[index]),
    },
    note("preset-help", `Illustrative values, not fitted to data.${severity}`),
  ];
}
