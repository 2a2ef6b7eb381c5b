// The benchmark's inputs, made once and kept in .cache/bench.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { simulate } from '../../dist/index.js';

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** An outside simulator, kept beside the reference data. Its reads have varied qualities and XM tags, as real ones do. */
const MAKE_PANEL = fromRoot('../shared/tools/make_panel.py');
const MAKE_STUDY = fromRoot('../shared/tools/make_study.py');
export const simulatorName = existsSync(MAKE_PANEL) ? 'make_panel.py' : 'epiresolve simulate';

/** Keeps samtools from seeking a reference on the network. */
export const OFFLINE = { ...process.env, REF_PATH: `${fromRoot('.cache/bench')}/%s` };

const env = { ...OFFLINE, PYTHONDONTWRITEBYTECODE: '1' };
const execute = (command, ...args) =>
  execFileSync(command, args, { env, stdio: ['ignore', 'pipe', 'inherit'], encoding: 'utf8', maxBuffer: 2 ** 28 });
export const samtools = (...args) => execute('samtools', ...args);

/** The path `name` in the cache, which `make` fills the first time. */
export async function cached(name, make) {
  const path = fromRoot(`.cache/bench/${name}`);
  if (existsSync(path)) return path;
  console.error(`Making ${name}`);
  const partial = `${path}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(fromRoot('.cache/bench'), { recursive: true });
  await make(partial);
  renameSync(partial, path);
  return path;
}

async function simulatePanel(folder, amplicons, fragments, options) {
  const out = join(folder, 'panel');
  await simulate({ out, format: 'bam', amplicons, fragments, sites: 12, patterns: 12, ...options });
  for (const [suffix, name] of Object.entries({ bam: 'reads.bam', fa: 'ref.fa', bed: 'amplicons.bed' })) {
    renameSync(`${out}.${suffix}`, join(folder, name));
  }
  samtools('faidx', join(folder, 'ref.fa'));
  samtools('sort', '-o', join(folder, 'sorted.bam'), join(folder, 'reads.bam'));
  samtools('index', join(folder, 'sorted.bam'));
}

/** Runs make_panel.py with another truth: sites that are methylated independently, each at a level from 0.1 to 0.9. */
const WITH_DIFFUSE_TRUTH = `
import sys
sys.path.insert(0, sys.argv.pop(1))
import make_panel, numpy
def independent(rng, sites, count):
    levels = rng.uniform(0.1, 0.9, sites)
    patterns = (numpy.arange(2 ** sites)[:, None] >> numpy.arange(sites)) & 1
    return patterns, numpy.where(patterns, levels, 1 - levels).prod(axis=1)
make_panel.true_patterns = independent
make_panel.main()`;

/** A panel as `unsorted` and `sorted` inputs. */
export async function panel(amplicons, pairs, isDiffuse = false) {
  const script = isDiffuse ? ['-c', WITH_DIFFUSE_TRUTH, dirname(MAKE_PANEL)] : [MAKE_PANEL];
  const folder = await cached(`${amplicons}x${pairs}${isDiffuse ? '-diffuse' : ''}`, (path) =>
    existsSync(MAKE_PANEL)
      ? execute('python3', ...script, path, `--amplicons=${amplicons}`, `--pairs=${pairs}`)
      : simulatePanel(path, amplicons, pairs, { eta: 0.001, ...(isDiffuse && { amplicons: 0, tissue: amplicons }) }),
  );
  const files = { reference: join(folder, 'ref.fa'), regions: join(folder, 'amplicons.bed') };
  return {
    unsorted: { ...files, bam: join(folder, 'reads.bam') },
    sorted: { ...files, bam: join(folder, 'sorted.bam') },
  };
}

/** Twenty amplicons with the faults of a real library. */
export async function labPanel() {
  const folder = await cached('lab', (path) =>
    existsSync(MAKE_STUDY)
      ? execute('python3', MAKE_STUDY, path, '--lab', '--amplicons=20', '--pairs=50000')
      : simulatePanel(path, 20, 50_000, { lab: true }),
  );
  const [bam] = readdirSync(folder)
    .filter((name) => name.endsWith('.bam'))
    .sort();
  return { reference: join(folder, 'ref.fa'), regions: join(folder, 'amplicons.bed'), bam: join(folder, bam) };
}

/** The flags of `estimate` for a count table of a million fragments of 100 sites. */
export async function longPatterns() {
  const rates = { epsilon: 0.005, eta: 0.005 };
  const folder = await cached('long-patterns', (path) =>
    simulate({ out: join(path, 'long'), sites: 100, patterns: 50, fragments: 1_000_000, ...rates }),
  );
  return { counts: join(folder, 'long.counts.tsv'), ...rates };
}

/** The reads as CRAM, in one of samtools' profiles. */
export async function asCram(files, profile) {
  const bam = await cached(`${profile}.cram`, (path) =>
    samtools('view', '-T', files.reference, '-O', `cram,${profile}`, '-o', path, files.bam),
  );
  return { ...files, bam };
}

/** Ten copies of an unsorted file, one after another. */
export async function tenfold(files) {
  const copies = Array(10).fill(files.bam);
  return { ...files, bam: await cached('tenfold.bam', (path) => samtools('cat', '-o', path, ...copies)) };
}

/** Twenty evenly spread regions: in the whole of a sorted file, and in a file that holds only their reads. */
export async function twentyRegions(files) {
  const lines = readFileSync(files.regions, 'utf8').trim().split('\n');
  const chosen = lines.filter((_, index) => index % (lines.length / 20) === 0);
  const regions = await cached('twenty.bed', (path) => writeFileSync(path, `${chosen.join('\n')}\n`));
  const bam = await cached('twenty.bam', (path) => samtools('view', '-b', '-L', regions, '-o', path, files.bam));
  return { whole: { ...files, regions }, alone: { ...files, regions, bam } };
}
