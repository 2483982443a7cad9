import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import type { Visit } from "../../tools/site/visit.ts";

export const VIEW = {
  day: 0,
  playing: false,
  daysPerSecond: 10,
  layer: "infected",
  coarsen: 16,
  camera: { zoom: 1 },
};

/** Short, so that a test does not wait for it. */
export const BRIEF = {
  version: 1,
  model: "grid-sir",
  map: "us",
  days: 30,
  parameters: { flights: 1 },
  seeds: [{ region: "53033", infected: 20000 }],
};

/** Made as the manual describes, with none of the page's code. */
export function fragmentOf(contents: object | string) {
  const json = typeof contents === "string" ? contents : JSON.stringify({ view: VIEW, ...contents });
  return `#s=1.${deflateSync(json).toString("base64url")}`;
}

export async function fieldValue({ page }: Visit, label: string) {
  await page.waitForFunction(
    (name) => document.querySelector<HTMLInputElement>(`[aria-label="${name}"]`)?.value,
    label,
  );
  return page.getByLabel(label, { exact: true }).inputValue();
}

/** Presses one of the Share dialog's buttons, and gives the file that comes of it. */
export async function save({ page }: Visit, label: string) {
  const button = page.getByRole("dialog").getByRole("button", { name: new RegExp(`^${label} `) });
  const touch = await page.evaluate(() => navigator.maxTouchPoints > 0);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    touch ? button.tap() : button.click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Of the run on the screen at coarsening 16, which is the first engine's. */
export async function hashOnScreen(visit: Visit) {
  await visit.settle();
  return visit.page.evaluate(
    async () => (await [...window.spreadlab.internals.engines][0].call("summary")).state_hash,
  );
}
