// Fits a remedy to the run that it is given to.

/** As run.json has them. */
export interface Run {
  options: Record<string, unknown>;
  inputs: Record<string, unknown>;
}

/** All other options that are advised need reads. */
const FOR_COUNT_TABLES = ['molecules'];

/** `option` is a flag and perhaps a value. One in capitals stands for any. */
function couldAdd({ options, inputs }: Run, option: string): boolean {
  const [flag, value = 'ANY'] = option.trim().split(' ');
  const name = flag.slice(2).replaceAll('-', '_');
  if (inputs.counts !== undefined && !FOR_COUNT_TABLES.includes(name)) return false;
  const given = [options[name] ?? inputs[name] ?? []].flat().map(String).join();
  return /^[A-Z]+$/.test(value) ? given === '' : given !== value;
}

/** `sentence` with only those options in braces that one of `runs` could add; empty if that leaves none. */
export function advised(sentence: string, runs: readonly Run[]): string {
  const [before, options, after] = sentence.split(/[{}]/);
  if (options === undefined) return sentence;
  const open = options
    .split(/ (?=--)/)
    .filter((option) => runs.length === 0 || runs.some((run) => couldAdd(run, option)));
  return open.length > 0 ? `${before}${open.join(' ')}${after}` : '';
}
