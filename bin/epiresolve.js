#!/usr/bin/env node
import { existsSync } from 'node:fs';

const entry = new URL('../dist/bundles/command.js', import.meta.url);
if (!existsSync(entry)) {
  console.error('Error: this checkout of epiresolve is not built yet. Run `npm run build` in it.');
  process.exit(1);
}
const { main } = await import(entry.href);
process.exitCode = await main(process.argv.slice(2));
