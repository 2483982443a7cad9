// Gathers the static site in build/site.
import { mkdir } from "node:fs/promises";
import { SITE_FOLDER } from "./paths.ts";

await mkdir(SITE_FOLDER, { recursive: true });
