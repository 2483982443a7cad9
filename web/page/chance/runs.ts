// Repeats the scenario in a worker of its own, on the draft's grid, and publishes the bands after each run.
import { complain } from "../commands.ts";
import { device } from "../device.ts";
import { Engine } from "../engine/client.ts";
import { draftCoarsening } from "../run/resolution.ts";
import { everyDay } from "../run/track.ts";
import { store, type Run, type State } from "../state.ts";

export const USUAL_RUNS = 20;

let job: { run: Run; engine: Engine; done: number; busy: boolean } | undefined;
/** The scenario that the bands in the store are of. */
let shownFor: Run["scenario"] | undefined;

export function askForRuns(count: number): void {
  store.set({ runsWanted: count });
}

/** Keeps the bands as they are. */
export function stopRuns(): void {
  askForRuns(store.state.ensemble?.runs ?? 0);
}

async function work(mine: NonNullable<typeof job>): Promise<void> {
  const { engine, run } = mine;
  mine.busy = true;
  try {
    if (mine.done === 0) {
      await engine.call("setFiles", run.files);
      await engine.call("startEnsemble", everyDay(run));
    }
    while (mine.done < store.state.runsWanted) {
      const ensemble = await engine.call("addToEnsemble", draftCoarsening(run.model, run.scenario));
      mine.done = ensemble.runs;
      store.set({ ensemble });
    }
  } catch (error) {
    if (job !== mine) return;
    stopRuns();
    complain(error);
  }
  mine.busy = false;
}

function steer({ run, settled, outlookComplete, runsWanted, ensemble }: Readonly<State>): void {
  const outdated = job?.run.scenario !== run?.scenario || job?.run.files !== run?.files;
  const tooMany = runsWanted < (ensemble?.runs ?? 0);
  // Only ending its worker stops a run half way, and asking for more then starts over.
  if (job && (outdated || tooMany || (job.busy && runsWanted <= job.done))) {
    job.engine.stop();
    job = undefined;
  }
  if (ensemble && (tooMany || shownFor !== run?.scenario)) return store.set({ ensemble: undefined });
  // The draft comes first, as the picture waits for it.
  if (!run || !settled || !outlookComplete || runsWanted <= (ensemble?.runs ?? 0)) return;
  shownFor = run.scenario;
  if (job?.engine.stopped) job = undefined;
  job ??= { run, engine: new Engine({ threads: device.threads }), done: 0, busy: false };
  if (!job.busy) void work(job);
}

export function startRuns(): void {
  store.watch(["original"], () => askForRuns(0));
  store.watch(["run", "settled", "outlookComplete", "runsWanted", "ensemble"], steer);
}
