import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { fillShore, findShore, positionOn, toLevels } from "../../web/page/engine/levels.ts";
import { lastSharedDay } from "../../web/page/run/changes.ts";

describe("the last day that an edit leaves alone", () => {
  const lockdown = { type: "lockdown", from: 30, to: 60, factor: 0.3 };
  const base = {
    version: 1,
    model: "grid-sir",
    days: 100,
    seeds: [{ region: "a", infected: 1 }],
    measures: [lockdown],
  };
  const shared = (changes: object) => lastSharedDay(base, { ...base, ...changes });

  it("is none for a parameter or a first seed", () => {
    assert.equal(shared({ parameters: { beta: 1 } }), -1);
    assert.equal(shared({ seeds: [] }), -1);
  });

  it("is the day before a new seed", () => {
    assert.equal(shared({ seeds: [...base.seeds, { region: "b", infected: 1, day: 12 }] }), 11);
  });

  it("is the day of the first step that a measure changes", () => {
    assert.equal(shared({ measures: [] }), 30);
    assert.equal(shared({ measures: [{ ...lockdown, factor: 0.5 }] }), 30);
    assert.equal(shared({ measures: [{ ...lockdown, from: 20 }] }), 20);
    assert.equal(shared({ measures: [{ ...lockdown, to: 70 }] }), 61);
    assert.equal(shared({ measures: [{ ...lockdown, to: 40 }] }), 41);
  });

  it("is the shorter run's end if only the length changes", () => {
    assert.equal(shared({ days: 300 }), 100);
  });
});

describe("levels", () => {
  it("are within one of the exact scale", () => {
    const values = Float32Array.from({ length: 400 }, (_, index) => 1e-6 * 1.06 ** index);
    for (const scale of [
      { kind: "linear", min: 0, max: 1 },
      { kind: "cube-root", min: 0, max: 0.4 },
      { kind: "log", min: 0.1, max: 1e4 },
    ] as const) {
      toLevels(values, scale).forEach((level, at) =>
        assert.ok(Math.abs(level - 255 * positionOn(scale, values[at])) <= 1),
      );
    }
  });

  it("spread three cells out to sea, and never round a row's end", () => {
    const values = Float32Array.of(-1, -1, -1, -1, -1, 1, -1, -1, -1, -1, -1, -1);
    const levels = toLevels(values, { kind: "linear", min: 0, max: 1 });
    fillShore(levels, findShore(values, 6));
    assert.deepEqual([...levels], [0, 0, 255, 255, 255, 255, 0, 0, 0, 255, 255, 255]);
  });
});
