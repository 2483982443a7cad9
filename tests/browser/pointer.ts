import type { Visit } from "../../tools/site/visit.ts";

type Spot = { x: number; y: number };

/** Drags the mouse through some places. */
export async function dragThrough(visit: Visit, [first, ...rest]: Spot[]) {
  const { mouse } = visit.page;
  await mouse.move(first.x, first.y);
  await mouse.down();
  for (const { x, y } of rest) await mouse.move(x, y);
  await mouse.up();
  await visit.frames(2);
}

/** Puts fingers down, moves them and lifts them. Each moment lists where all the fingers are. */
export async function touchThrough(visit: Visit, moments: Spot[][]) {
  const screen = await visit.page.context().newCDPSession(visit.page);
  for (const [index, fingers] of moments.entries()) {
    const type = fingers.length > (moments[index - 1]?.length ?? 0) ? "touchStart" : "touchMove";
    await screen.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: fingers.map((at, id) => ({ ...at, id })),
    });
    await visit.frames(1);
  }
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await visit.frames(2);
}

export async function middleOf(visit: Visit, selector: string): Promise<Spot> {
  const { x, y, width, height } = (await visit.page.locator(selector).boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}
