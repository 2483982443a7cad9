/**
 * SDL takes every touch for itself, so the panel would not scroll, and a scroll would move any slider
 * that it began on. SDL therefore gets no touches: the browser turns a tap into a click, a vertical
 * drag scrolls, and a sideways drag is passed on as a mouse's.
 */
export function passTouchesAsMouse(canvas: HTMLElement): void {
  const DRAG_PX = 6;
  let start: PointerEvent | undefined;
  let dragging = false;
  const send = (type: string, { clientX, clientY }: PointerEvent): void =>
    void canvas.dispatchEvent(new MouseEvent(type, { clientX, clientY, bubbles: true }));

  for (const type of ["touchstart", "touchmove", "touchend", "touchcancel"]) {
    canvas.parentElement!.addEventListener(type, (event) => event.stopPropagation(), {
      capture: true,
      passive: true,
    });
  }
  canvas.addEventListener("pointerdown", (event) => {
    // A slider keeps following a pointer that has left the panel.
    canvas.setPointerCapture(event.pointerId);
    start = event.pointerType === "mouse" ? undefined : event;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (event.pointerId !== start?.pointerId) return;
    const across = Math.abs(event.clientX - start.clientX);
    if (!dragging && across > Math.max(DRAG_PX, Math.abs(event.clientY - start.clientY))) {
      dragging = true;
      send("mousemove", start);
      send("mousedown", start);
    }
    if (dragging) send("mousemove", event);
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, (event) => {
      if (dragging) send("mouseup", event);
      dragging = false;
      start = undefined;
    });
  }
}
