// The files that a visitor can save. Each is made in the browser.
import { device } from "../device.ts";
import { element } from "../dom.ts";
import { Engine } from "../engine/client.ts";
import { infectionsSoFar } from "../figures.ts";
import { dateOf } from "../format.ts";
import { retitledScenario } from "../headline.ts";
import { paintingFor } from "../map/layers.ts";
import { draftCoarsening } from "../run/resolution.ts";
import type { Scenario } from "../scenario.ts";
import { store, type State } from "../state.ts";
import { toCsv } from "./csv.ts";
import { chosenCoarsening } from "./link.ts";

export interface Job {
  signal: AbortSignal;
  /** From 0 to 1. */
  onProgress(share: number): void;
}

export type Export = (job: Job) => Promise<File>;

const SLICE_MS = 100;
const KEEP_URL_MS = 60_000;

/** Safe on any disk and in any shell, whatever the title holds. */
export function fileName(ending: string): string {
  const words = (retitledScenario(store.state).title ?? "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, "");
  return `${
    words
      .match(/[a-z0-9]+/g)
      ?.join("-")
      .slice(0, 60) ?? "scenario"
  }${ending}`;
}

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  element("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}

function isoDate(scenario: Scenario, day: number): string {
  return dateOf(scenario, day).toISOString().slice(0, 10);
}

function isFinal({ picture, day, pinned, pinnedRun, pinnedPicture }: Readonly<State>): boolean {
  const comparisonReady =
    !pinned || (pinnedRun?.complete === true && (pinnedPicture?.report.day ?? day) === day);
  return picture?.report.day === day && !picture.draft && comparisonReady;
}

/** Resolves once the picture is the final one for the day. */
export async function finalPicture(signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  await new Promise<void>((resolve) => {
    const stop = (): void => resolve();
    signal.addEventListener("abort", stop);
    void store
      .until(["picture", "day", "pinnedRun", "pinnedPicture"], (state) => signal.aborted || isFinal(state))
      .then(() => resolve(signal.removeEventListener("abort", stop)));
  });
  signal.throwIfAborted();
}

export const scenarioFile: Export = async () =>
  new File([`${JSON.stringify(retitledScenario(store.state), undefined, 2)}\n`], fileName(".json"), {
    type: "application/json",
  });

/** The command line's totals.csv. The run on the screen may not have got to its end, so this is another. */
export const totalsFile: Export = async ({ signal, onProgress }) => {
  const { scenario, files, model } = store.state.run!;
  const engine = new Engine({ threads: device.threads });
  signal.addEventListener("abort", () => engine.stop());
  const rows: (string | number)[][] = [["day", "date", ...model.columns]];
  const stretch = { ...paintingFor(model, ""), paintFromDay: Infinity, budgetMs: SLICE_MS };
  try {
    await engine.call("setFiles", files);
    await engine.call("open", scenario, chosenCoarsening(store.state) ?? draftCoarsening(model, scenario));
    for (let day = -1; day < scenario.days; onProgress(day / scenario.days)) {
      for (const { report } of await engine.call("advance", {
        ...stretch,
        toDay: day < 0 ? 0 : scenario.days,
      })) {
        day = report.day;
        rows.push([day, isoDate(scenario, day), ...report.totals]);
      }
    }
  } finally {
    engine.stop();
  }
  return new File([toCsv(rows)], fileName("-totals.csv"), { type: "text/csv" });
};

/** Every region on the day shown. The byte-order mark makes Excel read the names as UTF-8. */
export const placesFile: Export = async ({ signal }) => {
  await finalPicture(signal);
  const { run, geography, picture, reports, day } = store.state;
  const { model, scenario } = run!;
  const float32Digits = (value: number): number => Number(value.toPrecision(7));
  const header = ["day", "date", "region", "name", "district", ...model.columns, "infections_so_far"];
  const rows = geography!.regions.map(({ id, name, district }, region) => [
    ...[day, isoDate(scenario, day), id, name, geography!.districts[district]?.name ?? ""],
    ...picture!.report.regions.map((column) => float32Digits(column[region])),
    float32Digits(infectionsSoFar(model, reports, day, [region])),
  ]);
  return new File(["\ufeff", toCsv([header, ...rows])], fileName(`-day-${day}.csv`), { type: "text/csv" });
};
