// Does to a place chosen from a list what a click on the map would do. It shows only while it has the focus.
import { byId, element, setText } from "../dom.ts";
import { areaName, levelName } from "../format.ts";
import { toolOf } from "../map/tools.ts";
import { store } from "../state.ts";

function fill(list: HTMLSelectElement, places: { name: string; index: number }[]): void {
  const sorted = places.sort((a, b) => a.name.localeCompare(b.name));
  list.replaceChildren(...sorted.map(({ name, index }) => element("option", { value: String(index) }, name)));
}

export function startPicker(): void {
  const form = byId<HTMLFormElement>("picker");
  const [districts, regions] = form.querySelectorAll("select");
  const press = form.querySelector("button")!;
  const said = byId("picker-said");

  const showRegions = (): void => {
    const all = store.state.geography!.regions.map(({ name, district }, index) => ({
      name,
      district,
      index,
    }));
    fill(
      regions,
      all.filter(({ district }) => districts.hidden || String(district) === districts.value),
    );
  };
  districts.onchange = showRegions;
  let listed = "";
  store.watch(["geography"], ({ geography }) => {
    form.hidden = !geography?.regions.length;
    // A finer run brings the same places again, which must not undo a choice.
    const places = geography?.regions.map(({ id }) => id).join() ?? "";
    if (!geography || places === listed) return;
    listed = places;
    districts.hidden = geography.districts.length < 2;
    districts.setAttribute("aria-label", `Choose among the ${levelName(geography, "districts")}`);
    regions.setAttribute("aria-label", `Choose among the ${levelName(geography, "regions")}`);
    fill(
      districts,
      geography.districts.map(({ name }, index) => ({ name, index })),
    );
    showRegions();
  });
  store.watch(["tool", "placing", "run"], (state) => {
    setText(press, state.placing ? "Add or remove this place" : `${toolOf(state).label} here`);
  });
  form.onsubmit = (event) => {
    event.preventDefault();
    const { geography } = store.state;
    if (!geography || regions.value === "") return;
    const index = Number(regions.value);
    setText(said, `${press.textContent}: ${areaName(geography, { level: "regions", index })}`);
    toolOf(store.state).click(geography.regions[index].position, index);
  };

  // The place under the keyboard's cross is read out, but not each one that a mouse passes.
  byId("map-overlay").addEventListener("keyup", () => {
    const { hover, geography } = store.state;
    setText(said, hover && geography ? areaName(geography, { level: "regions", index: hover.region }) : "");
  });
}
