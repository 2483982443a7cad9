import { byId, setText } from "./dom.ts";
import { store } from "./state.ts";

const SHOWN_MS = 9000;

/** Covers the page with the reason why it cannot go on. */
export function showFatal(reason: string): void {
  store.set({ playing: false, fatal: reason });
  setText(byId("fatal-reason"), reason);
  byId("fatal").hidden = false;
}

/** Shows the state's notice and progress over the map. A problem stays until it is closed. */
export function startNotices(): void {
  let timer = 0;
  const dismiss = (): void => store.set({ notice: undefined });
  byId("notice-close").onclick = dismiss;
  store.watch(["notice"], ({ notice }) => {
    byId("notice").hidden = !notice;
    byId("notice").classList.toggle("problem", notice?.problem === true);
    setText(byId("notice-text"), notice?.text ?? "");
    clearTimeout(timer);
    if (notice && !notice.problem) timer = setTimeout(dismiss, SHOWN_MS);
  });
  store.watchFrames(["progress", "picture"], ({ progress, picture }) => {
    byId("loading").hidden = picture !== undefined;
    byId("progress").hidden = !progress;
    if (!progress) return;
    setText(byId("progress-text"), progress.text);
    byId<HTMLProgressElement>("progress-bar").value = progress.share;
  });
}
