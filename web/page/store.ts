/** One object of state, replaced member by member, and those who watch it. */
export class Store<State extends object> {
  private watchers: { keys: (keyof State)[]; react: (state: State) => void }[] = [];
  private changed = new Set<keyof State>();

  constructor(private current: State) {}

  get state(): Readonly<State> {
    return this.current;
  }

  /** Watchers hear of it once the running script ends, so that several changes arrive as one. */
  set(changes: Partial<State>): void {
    const keys = (Object.keys(changes) as (keyof State)[]).filter(
      (key) => changes[key] !== this.current[key],
    );
    if (keys.length === 0) return;
    if (this.changed.size === 0) queueMicrotask(() => this.announce());
    for (const key of keys) this.changed.add(key);
    this.current = { ...this.current, ...changes };
  }

  /** Calls `react` now, and whenever one of `keys` has a new value. */
  watch(keys: (keyof State)[], react: (state: Readonly<State>) => void): void {
    this.watchers.push({ keys, react });
    react(this.current);
  }

  /** The same, but at most once for each picture that the browser shows. */
  watchFrames(keys: (keyof State)[], react: (state: Readonly<State>) => void): void {
    this.watch(
      keys,
      oncePerFrame(() => react(this.current)),
    );
  }

  /** Resolves once `test` holds. */
  until(keys: (keyof State)[], test: (state: Readonly<State>) => boolean): Promise<void> {
    return new Promise((resolve) => {
      const react = (state: State): void => {
        if (!test(state)) return;
        this.watchers = this.watchers.filter((watcher) => watcher.react !== react);
        resolve();
      };
      this.watch(keys, react);
    });
  }

  private announce(): void {
    const changed = this.changed;
    this.changed = new Set();
    for (const { keys, react } of this.watchers) {
      if (keys.some((key) => changed.has(key))) react(this.current);
    }
  }
}

/** A function that asks for `draw` to run before the next picture. */
export function oncePerFrame(draw: () => void): () => void {
  let requested = false;
  return () => {
    if (requested) return;
    requested = true;
    requestAnimationFrame(() => {
      requested = false;
      draw();
    });
  };
}
