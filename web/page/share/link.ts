// Makes a link of what is on the screen, and opens the one in the address.
import { complain, loadScenario, pause } from "../commands.ts";
import { pin, unpin } from "../compare/pin.ts";
import { device } from "../device.ts";
import { button, openDialog } from "../dialog.ts";
import { element } from "../dom.ts";
import { Engine, sharedEngine } from "../engine/client.ts";
import { retitledScenario } from "../headline.ts";
import { clamp, MAX_ZOOM } from "../map/camera.ts";
import { DRAFT_COARSEN, draftCoarsening, hasResolution } from "../run/resolution.ts";
import { NO_FILES, type Files, type Inputs } from "../scenario.ts";
import { store, type State } from "../state.ts";
import { decodeLink, encodeLink, type Link, type LinkView } from "./link-format.ts";

const SPEEDS_DAYS_PER_SECOND = [2.5, 5, 10, 20, 40];
const MOST_RUNS = 200;

/** Leaves out files that were dropped but not used, which the visitor may not mean to hand on. */
export function namedFiles({ scenario, files }: Inputs): Files {
  const text = JSON.stringify({ ...scenario, title: "", description: "" });
  return Object.fromEntries(Object.entries(files).filter(([name]) => text.includes(JSON.stringify(name))));
}

/** The coarsening that the picture has, or is about to have. Undefined for a model with no grid. */
export function chosenCoarsening({ run, coarsen = DRAFT_COARSEN }: Readonly<State>): number | undefined {
  return run && hasResolution(run.model, run.scenario) ? coarsen : undefined;
}

async function fingerprintIn(engine: Engine): Promise<string | undefined> {
  const { map } = await engine.call("summary");
  return (map as { fingerprint: string } | null)?.fingerprint;
}

/** The fragment for today's run and view; undefined if it is too large. */
export async function makeFragment(start: Pick<LinkView, "day" | "playing">): Promise<string | undefined> {
  const { run, layer, daysPerSecond, camera, selection, geography, pinned, swiping, split } = store.state;
  const view: LinkView = {
    ...{ ...start, layer, daysPerSecond, camera },
    coarsen: chosenCoarsening(store.state),
    charted: store.state.charted,
    runs: store.state.runsWanted,
    selection: selection && { level: selection.level, id: geography![selection.level][selection.index].id },
  };
  const mapFingerprint = await fingerprintIn(sharedEngine());
  const comparison = pinned && { scenario: pinned.scenario, split: swiping ? split : undefined };
  const files = { ...namedFiles(run!), ...(pinned && namedFiles({ ...run!, ...pinned })) };
  return encodeLink({ scenario: retitledScenario(store.state), files, view, comparison, mapFingerprint });
}

/** Starts the run in an engine of its own, so that a bad one leaves the page as it is. */
async function tryOut({ scenario, files }: Link): Promise<{ mapFingerprint?: string }> {
  const engine = new Engine();
  try {
    const resolved = await engine.call("resolve", JSON.stringify(scenario), "Its scenario");
    const model = store.state.tables.models.find(({ name }) => name === resolved.model)!;
    await engine.call("setFiles", files);
    await engine.call("open", resolved, draftCoarsening(model, resolved));
    return { mapFingerprint: await fingerprintIn(engine) };
  } finally {
    engine.stop();
  }
}

function showView(view: LinkView): void {
  const {
    coarsen,
    layer,
    daysPerSecond,
    camera,
    selection,
    playing,
    charted = "new_infections",
    runs = 0,
  } = view;
  const index = selection
    ? store.state.geography![selection.level].findIndex(({ id }) => id === selection.id)
    : -1;
  store.set({
    coarsen,
    layer,
    charted,
    runsWanted: clamp(runs, 0, MOST_RUNS),
    daysPerSecond: SPEEDS_DAYS_PER_SECOND.includes(daysPerSecond) ? daysPerSecond : store.state.daysPerSecond,
    camera: { zoom: clamp(camera.zoom, 1, MAX_ZOOM), centre: camera.centre },
    selection: selection && index >= 0 ? { level: selection.level, index } : undefined,
    playing: playing && !device.reducedMotion,
  });
}

/** An address that no longer says what is shown would mislead whoever copies it. */
async function forgetAddressOnChange(): Promise<void> {
  const [{ scenario }, { hash }] = [store.state, location];
  await store.until(["scenario"], (state) => state.scenario !== scenario);
  if (location.hash === hash) history.replaceState(null, "", location.pathname + location.search);
}

async function open(link: Link): Promise<void> {
  const { mapFingerprint } = await tryOut(link);
  const { comparison } = link;
  const other =
    comparison &&
    (await sharedEngine().call("resolve", JSON.stringify(comparison.scenario), "Its pinned run"));
  unpin();
  await loadScenario(link.scenario, Object.keys(link.files).length > 0 ? link.files : NO_FILES);
  const { scenario } = store.state;
  store.set({ day: clamp(link.view.day, 0, scenario.days), playing: false });
  void forgetAddressOnChange();
  // The player resets the view for a new map, so the link's comes after that.
  void store
    .until(["run", "scenario"], (state) => state.run?.scenario === scenario || state.scenario !== scenario)
    .then(() => {
      if (store.state.scenario !== scenario) return;
      if (other) pin(other, comparison.split);
      showView(link.view);
      if (link.mapFingerprint && link.mapFingerprint !== mapFingerprint) {
        complain("This link was made with other map data than this site has, so its figures will differ.");
      }
    });
}

function refuse(problem: Error): void {
  pause();
  const dialog = openDialog(
    "This link cannot be opened",
    element("p", {}, problem.message),
    element(
      "p",
      { class: "row" },
      button("Go on without it", () => dialog.close(), "primary"),
    ),
  );
  dialog.id = "broken-link";
  dialog.setAttribute("role", "alertdialog");
  const { hash } = location;
  dialog.addEventListener("close", () => {
    if (location.hash === hash) history.replaceState(null, "", location.pathname + location.search);
  });
}

/** Resolves to whether the address holds a link that could be opened. If it holds another, it says why not. */
export async function openLinkInAddress(): Promise<boolean> {
  const { hash } = location;
  // Facebook adds the second of these to plain addresses.
  if (hash === "" || hash === "#_=_" || document.getElementById(hash.slice(1))) return false;
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  try {
    await open(await decodeLink(hash));
    return true;
  } catch (problem) {
    refuse(problem as Error);
    return false;
  }
}

/** A link pasted into an open page changes only the fragment, which reloads nothing. */
export function followLinks(): void {
  addEventListener("hashchange", openLinkInAddress);
}
