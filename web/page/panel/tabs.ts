// The panel's tabs. A feature adds its controls with addSection.
import { byId, showOptions } from "../dom.ts";
import { store, type State } from "../state.ts";
import type { Control } from "./controls.ts";

export type Section = (state: Readonly<State>) => Control[];

const tabs = new Map<string, { label: string; sections: Section[] }>();
/** What any section depends on. */
export const panelKeys = new Set<keyof State>(["tab", "tables", "scenario", "run", "preferences"]);

export function addTab(key: string, label: string): void {
  tabs.set(key, { label, sections: [] });
}

/** Call before startPanel. `keys` is what it reads of the state, beyond the scenario and the run. */
export function addSection(tab: string, section: Section, keys: (keyof State)[] = []): void {
  tabs.get(tab)!.sections.push(section);
  for (const key of keys) panelKeys.add(key);
}

export function controlsOf(state: Readonly<State>): Control[] {
  return state.run ? (tabs.get(state.tab)?.sections.flatMap((section) => section(state)) ?? []) : [];
}

/** On a small screen the tabs also open and close the sheet. Keep the query in step with styles/phone.css. */
export function startTabs(): void {
  const smallScreen = matchMedia("(max-width: 820px)");
  const choose = (tab: string): void => {
    const sheetOpen = !(store.state.sheetOpen && store.state.tab === tab);
    store.set({ tab, sheetOpen: sheetOpen || !smallScreen.matches, placing: undefined });
    byId("panel").scrollTop = 0;
  };
  const show = (): void => {
    const { tab, sheetOpen } = store.state;
    const options = [...tabs].map(([key, { label }]): [string, string] => [key, label]);
    showOptions(byId("tabs"), options, sheetOpen || !smallScreen.matches ? tab : "", choose);
    document.body.classList.toggle("sheet-open", sheetOpen);
  };
  smallScreen.addEventListener("change", show);
  store.watch(["tab", "sheetOpen"], show);
  byId("sheet-close").onclick = () => store.set({ sheetOpen: false, placing: undefined });
}
