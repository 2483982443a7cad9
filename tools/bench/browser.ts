// The benchmark's contestant in Chromium. It answers each line "THREADS SCENARIO" with
// "SECONDS SET_UP_SECONDS STATE_HASH", running the built site's own engine while the page rests.
import { createInterface } from "node:readline";
import { launchChromium } from "../site/browser.ts";
import { serveSite } from "../site/server.ts";
import { DESKTOP, Visit } from "../site/visit.ts";

async function timeRun(request: { threads: number; scenario: string }): Promise<string> {
  let times = "";
  const summary = await window.spreadlab.run(request.scenario, {
    threads: request.threads,
    onTiming: ({ setUpMs, runMs }) => (times = `${(setUpMs + runMs) / 1000} ${setUpMs / 1000}`),
  });
  return `${times} ${summary.state_hash}`;
}

const server = await serveSite();
const browser = await launchChromium();
try {
  // With reduced motion the page opens paused.
  const visit = await Visit.open(browser, server.url, { ...DESKTOP, reducedMotion: "reduce" });
  for await (const line of createInterface({ input: process.stdin })) {
    const space = line.indexOf(" ");
    const request = { threads: Number(line.slice(0, space)), scenario: line.slice(space + 1) };
    console.log(await visit.page.evaluate(timeRun, request));
  }
} finally {
  await browser.close();
  await server.close();
}
