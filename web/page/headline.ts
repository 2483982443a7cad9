// The scenario's title, the date, the day's figures, and the credits.
import { byId, element, setText } from "./dom.ts";
import { total } from "./figures.ts";
import { longDate, people, percent } from "./format.ts";
import type { Measure, Scenario } from "./scenario.ts";
import { store, type State } from "./state.ts";

function figuresOf({ run, picture, reports }: Readonly<State>): [label: string, value: string][] {
  if (!run || !picture) return [];
  const { model, scenario } = run;
  const { report } = picture;
  const everyone = total(model, reports[0], model.compartments);
  const infected = total(model, report, model.infected);
  // A model of bare grids sums shares over cells, and counts no people.
  const countsPeople = model.grids.length === 0;
  const figures: [string, string][] = [
    [`Day ${report.day}`, longDate(scenario, report.day)],
    ["Infected now", countsPeople ? people(infected) : percent(infected / everyone)],
    ["Infected so far", percent(everyone > 0 ? report.infections / everyone : 0)],
  ];
  if (model.compartments.includes("D")) figures.push(["Deaths", people(total(model, report, ["D"]))]);
  return figures;
}

function showFigures(state: Readonly<State>): void {
  const list = byId("figures");
  const figures = figuresOf(state);
  if (figures.length === 0) return;
  if (list.children.length !== figures.length) {
    list.replaceChildren(...figures.map(() => element("div", {}, element("dt"), element("dd"))));
  }
  figures.forEach((texts, index) =>
    texts.forEach((text, part) => setText(list.children[index].children[part], text)),
  );
}

/** A title such as "An outbreak that nobody stops" no longer holds once the visitor has added a measure. */
export function retitledScenario({ run, original }: Readonly<State>): Scenario {
  const { scenario } = run!;
  const { title, measures } = scenario;
  const types = (list: Measure[] = []): string => list.map(({ type }) => type).join();
  const outgrown =
    title !== undefined && title === original?.title && types(measures) !== types(original.measures);
  if (!outgrown) return scenario;
  return { ...scenario, title: "What your measures change", description: `Your own version of “${title}”.` };
}

function showTitle(state: Readonly<State>): void {
  const { run } = state;
  if (!run) return;
  const shown = retitledScenario(state);
  // The controls below must not jump from under the pointer.
  const masthead = byId("masthead");
  masthead.style.minHeight = shown === run.scenario ? "" : `${masthead.offsetHeight}px`;
  setText(byId("title"), shown.title ?? run.model.label);
  setText(byId("description"), shown.description ?? run.model.help);
}

/** A credit's web addresses become links. */
function withLinks(credit: string): (Node | string)[] {
  return credit
    .split(/(https:\/\/[^\s)]*[^\s).,;])/)
    .map((part, index) =>
      index % 2 === 0
        ? part
        : element("a", { href: part, target: "_blank", rel: "noopener" }, part.slice("https://".length)),
    );
}

export function startHeadline(): void {
  store.watchFrames(["picture"], showFigures);
  store.watch(["run"], showTitle);
  store.watch(["geography"], ({ geography }) => {
    const credits = geography?.credits ?? [];
    byId("credits").replaceChildren(...credits.map((credit) => element("li", {}, ...withLinks(credit))));
    byId("sources").hidden = credits.length === 0;
  });
}
