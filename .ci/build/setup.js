// Makes a checkout runnable: installs the locked dependencies and compiles src/, each only when out of date.
// --installed skips the installation (npm is already doing it); --rebuild compiles whatever the state.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const STEPS = ['.ci/build/compile-kernel.js', '.ci/build/bundle-command.js', '.ci/build/bundle-report.js'];

function digest(paths) {
  const hash = createHash('sha256');
  for (const path of paths) {
    if (statSync(join(root, path), { throwIfNoEntry: false })?.isFile()) {
      hash.update(path).update(readFileSync(join(root, path)));
    }
  }
  return hash.digest('hex');
}

function execute(command, args) {
  // Output goes to standard error, so that `npm pack --json` and pipelines keep a clean standard output.
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs `step` unless `stamp` records that it has already run on these `inputs`. */
function refresh(stamp, inputs, step, force) {
  const path = join(root, stamp);
  const wanted = digest(inputs);
  if (!force && existsSync(path) && readFileSync(path, 'utf8') === wanted) return;
  step();
  writeFileSync(path, wanted);
}

function install() {
  if (!process.argv.includes('--installed')) execute('npm', ['ci', '--include=dev', '--ignore-scripts']);
}

function compile() {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  execute(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')]);
  for (const script of STEPS) execute(process.execPath, [join(root, script)]);
}

const sources = readdirSync(join(root, 'src'), { recursive: true }).map((path) => join('src', path));
refresh('node_modules/.installed', ['package-lock.json'], install, false);
const settings = ['tsconfig.json', 'package-lock.json', ...STEPS];
refresh('dist/.built', [...settings, ...sources.sort()], compile, process.argv.includes('--rebuild'));
