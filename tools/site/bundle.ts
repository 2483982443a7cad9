import { build, type Format } from "esbuild";
import { fromRoot } from "./paths.ts";

/** One minified file from an entry point in web/page, with each of `constants` put in for its name. */
export async function bundle(
  entry: string,
  constants: Record<string, unknown> = {},
  format: Format = "iife",
): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fromRoot(`web/page/${entry}`)],
    bundle: true,
    minify: true,
    write: false,
    format,
    loader: { ".html": "text" },
    target: ["chrome111", "firefox115", "safari16.4"],
    define: Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    ),
  });
  return outputFiles[0].text;
}
