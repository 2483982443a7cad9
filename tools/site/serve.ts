// Serves build/site until interrupted.
import { serveSite, type SiteServer } from "./server.ts";

const USUAL_PORT = 8080;

async function start(port: string | undefined): Promise<SiteServer> {
  if (port) return serveSite({ port: Number(port) });
  return serveSite({ port: USUAL_PORT }).catch(() => serveSite());
}

try {
  const { url } = await start(process.env.PORT);
  console.log(`Spreadlab is at ${url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`Cannot serve the site: ${(error as Error).message}`);
  process.exitCode = 1;
}
