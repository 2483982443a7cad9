import { fileURLToPath } from "node:url";

/** The absolute path of a file, given from the top of the checkout. */
export function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export const SITE_FOLDER: string = fromRoot("build/site");
