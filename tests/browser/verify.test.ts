import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, it } from "node:test";
import { fromRoot } from "../../tools/site/paths.ts";
import { BRIEF, fragmentOf, hashOnScreen, save } from "./sharing.ts";
import { REGION_TABLE, STILL, useSite } from "./support.ts";

/** Runs `spreadlab verify` in a folder that holds these files and no others. */
function verify(files: Record<string, string | Uint8Array>, ...words: string[]) {
  const cwd = mkdtempSync(join(tmpdir(), "spreadlab-"));
  try {
    for (const [name, contents] of Object.entries(files)) writeFileSync(join(cwd, name), contents);
    const program = fromRoot("build/native/bin/spreadlab");
    const { status, stdout, stderr } = spawnSync(program, ["verify", ...words], { cwd, encoding: "utf8" });
    return `${status} ${stdout}${stderr}`;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

describe("spreadlab verify on what the page saves", () => {
  const open = useSite();

  it("confirms a run that was changed on the way, and finds an error planted in it", async () => {
    const visit = await open(STILL, undefined, fragmentOf({ scenario: BRIEF }));
    await visit.seek(10);
    await visit.pressAt(await visit.regionSpot("31031"));
    await visit.until(({ scenario }) => scenario.seeds!.length === 2);
    await visit.seek(12);
    await visit.pressButton("Measures", "#tabs");
    await visit.pressControl("add-measure", "Lockdown");
    const hash = await hashOnScreen(visit);
    await visit.pressButton("Share");
    const files = {
      "result.json": (await save(visit, "Result")).bytes,
      "totals.csv": (await save(visit, "Totals")).bytes,
      "scenario.json": (await save(visit, "Scenario")).bytes,
    };
    assert.match(verify(files, "result.json"), new RegExp(`^0 Confirmed: state hash ${hash}`));
    assert.match(
      verify(files, "totals.csv", "--scenario", "scenario.json", "--coarsen", "16"),
      /^0 Confirmed/,
    );

    const result = JSON.parse(files["result.json"].toString());
    const { day } = result.scenario.seeds.pop();
    assert.match(
      verify({ "result.json": JSON.stringify(result) }, "result.json"),
      new RegExp(`^1 Differs first on day ${day} `),
    );
  });

  it("confirms a run on dropped files from the result alone, which also opens again", async () => {
    const visit = await open(STILL, undefined, fragmentOf({ scenario: BRIEF }));
    await visit.dropFiles({ "Région 1.csv": REGION_TABLE });
    await visit.until(({ run }) => run?.model.name === "commuter-seir" && run.scenario.seeds!.length === 1);
    const hash = await hashOnScreen(visit);
    await visit.pressButton("Share");
    const { name, bytes } = await save(visit, "Result");
    await visit.page.getByText(`It holds your files too: Région 1.csv.`).last().waitFor();
    assert.match(verify({ [name]: bytes }, name), new RegExp(`^0 Confirmed: state hash ${hash}`));

    const other = await open(STILL, undefined, fragmentOf({ scenario: BRIEF }));
    await other.dropFiles({ [name]: bytes });
    await other.until(({ run }) => run?.model.name === "commuter-seir");
    assert.equal(await hashOnScreen(other), hash);
  });
});
