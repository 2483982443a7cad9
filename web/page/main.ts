// Wires the page together. Each feature watches the store (state.ts) and acts through commands.ts.
import { startPicker } from "./access/picker.ts";
import { startSummary } from "./access/summary.ts";
import { startTables } from "./access/tables.ts";
import { startTwins } from "./access/twins.ts";
import { run } from "./api.ts";
import { assets, fetchAsset } from "./assets.ts";
import { casesSection, openCaseFiles } from "./cases/open.ts";
import { startChanceCurves } from "./chance/curves.ts";
import { rangesSection, runsSection } from "./chance/panel.ts";
import { presetsSection } from "./chance/presets.ts";
import { startRuns } from "./chance/runs.ts";
import * as commands from "./commands.ts";
import { startPin } from "./compare/pin.ts";
import { startComparison } from "./compare/views.ts";
import { fileOpeners, startDropping } from "./drop.ts";
import { Engine, sharedEngine } from "./engine/client.ts";
import { startHeadline } from "./headline.ts";
import { toScreen, viewportOf } from "./map/camera.ts";
import { startFlows } from "./map/flows.ts";
import { startGestures } from "./map/gestures.ts";
import { startLabels } from "./map/labels.ts";
import { startLegend } from "./map/legend.ts";
import { startMarks } from "./map/marks.ts";
import { startReadout } from "./map/readout.ts";
import { startMapRenderer } from "./map/renderer.ts";
import { showFatal, startNotices } from "./notice.ts";
import { keepForOffline } from "./offline/register.ts";
import { costsSection, startOutcome } from "./outcome.ts";
import { startHistory } from "./paint/history.ts";
import { startPaint } from "./paint/paint.ts";
import { startPainted } from "./paint/painted.ts";
import { diseaseSection } from "./panel/disease.ts";
import { measuresSection } from "./panel/measures.ts";
import { startPanel, targetsOf } from "./panel/panel.ts";
import { setupSection } from "./panel/setup.ts";
import { addSection, addTab, startTabs } from "./panel/tabs.ts";
import { startPlaceCard } from "./place/card.ts";
import { startFinder } from "./place/finder.ts";
import { startClock, startPlayer } from "./run/player.ts";
import { startEmbed } from "./share/embed.ts";
import { followLinks, openLinkInAddress } from "./share/link.ts";
import { startSharing } from "./share/share.ts";
import { store } from "./state.ts";
import { startBars } from "./timeline/bars.ts";
import { startChart } from "./timeline/chart.ts";
import { startTransport } from "./timeline/transport.ts";
import { startTourCard } from "./tour/card.ts";
import { startLessons } from "./tour/open.ts";
import { startTour } from "./tour/tour.ts";
import { loadView } from "./view.ts";

const OPENING_SCENARIO = "us-outbreak";

function startFeatures(): void {
  addTab("disease", "Disease");
  addTab("measures", "Measures");
  addTab("chance", "Chance");
  addTab("setup", "Set-up");
  addTab("cases", "Data");
  addSection("disease", presetsSection);
  addSection("disease", diseaseSection);
  addSection("measures", measuresSection, ["placing", "geography"]);
  addSection("measures", costsSection, ["outcome"]);
  // Results come and go, so they lie below the sliders, which must not move under the hand.
  addSection("chance", rangesSection);
  addSection("chance", runsSection, ["runsWanted", "ensemble"]);
  addSection("cases", casesSection);
  fileOpeners.unshift(openCaseFiles);
  addSection("setup", setupSection, ["coarsen", "geography"]);

  startNotices();
  startHeadline();
  startPainted();
  startLabels();
  startMarks();
  startFlows();
  startPaint();
  startHistory();
  startPin();
  startComparison();
  startFinder();
  startPlaceCard();
  startTour();
  startTourCard();
  startLessons();
  startGestures();
  startLegend();
  startReadout();
  startTransport();
  startChart();
  startBars();
  startOutcome();
  startRuns();
  startChanceCurves();
  startDropping();
  startTabs();
  startSharing();
  startEmbed();
  startSummary();
  startTables();
  startPicker();
}

async function startEngine(): Promise<void> {
  store.set({ tables: await sharedEngine().call("tables") });
  if (!(await openLinkInAddress())) await commands.loadScenario(assets.scenarios[OPENING_SCENARIO]);
  startPlayer();
  followLinks();
}

async function startView(): Promise<void> {
  const { regular, bold } = assets.panelFonts;
  const [view, regularFont, boldFont] = await Promise.all([
    loadView(),
    fetchAsset(regular),
    fetchAsset(bold),
  ]);
  startMapRenderer(view);
  startPanel(view, regularFont, boldFont);
}

/** Tries a module that declares a function returning a vector. */
function hasWasmSimd(): boolean {
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const typeReturningVector = [1, 5, 1, 0x60, 0, 1, 0x7b];
  return (
    typeof WebAssembly === "object" &&
    WebAssembly.validate(Uint8Array.from([...header, ...typeReturningVector]))
  );
}

/** Resolves once there is a picture, or a message in its place; `run` works without WebGL. */
async function start(): Promise<void> {
  try {
    if (!hasWasmSimd())
      throw new Error("The simulator needs WebAssembly with SIMD, which browsers have had since 2023.");
    startFeatures();
    startTwins();
    await Promise.all([startEngine(), startView()]);
    startClock();
    void keepForOffline();
  } catch (error) {
    showFatal(error instanceof Error ? error.message : String(error));
  }
  await store.until(
    ["picture", "fatal"],
    ({ picture, fatal }) => picture !== undefined || fatal !== undefined,
  );
}

const spreadlab = {
  ready: start(),
  run,
  /** For the project's own tests and benchmarks. It may change in any release. */
  internals: { store, commands, targetsOf, viewportOf, toScreen, engines: Engine.running },
};
Object.assign(window, { spreadlab });

export type Spreadlab = typeof spreadlab;
