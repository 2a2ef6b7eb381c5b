import { lowestBit } from '../../../base/word-bits.js';
import { floats } from '../../arrays.js';
import { relativeLikelihood } from '../../error-model.js';
import { asRow } from '../../observations.js';
import type { WeightedPattern } from '../../pattern-set.js';
import { chimericLikelihoods } from './chimeras.js';
import type { Library } from './library.js';

/** Further failures in one molecule grow no likelier than the third. */
const MOST_CLUSTERED = 2;

/** The fragments of other patterns that read exactly as one pattern does. */
export interface LookAlikes {
  /** The frequency that the pattern would need to give as many itself. */
  frequency: number;
  /** The same, allowing for failures of conversion that come together. */
  clustered: number;
  /** The variance of that, from rates that differ between sites; and the part of it that is due to each source. */
  variance: number;
  varianceBySource: Float64Array;
}

export function lookAlikesOf(pattern: Int32Array, sources: readonly WeightedPattern[], library: Library): LookAlikes {
  const { clustering, errors, intact, switches, switchUnevenness, unevenness } = library;
  const row = asRow(pattern, switches.length);
  const varianceBySource = floats(sources.length);
  const direct = floats(1);
  let variance = 0;
  let clustered = 0;
  for (let index = 0; index < sources.length; index++) {
    const source = sources[index];
    const share = source.frequency * relativeLikelihood(row, errors, 0, source.pattern, 0, 0);
    let secondMoment = 1;
    let likelier = share;
    let failures = 0;
    for (let word = 0; word < pattern.length; word++) {
      for (let rest = pattern[word] ^ source.pattern[word]; rest !== 0; rest &= rest - 1) {
        const state = (pattern[word] >>> lowestBit(rest)) & 1;
        secondMoment *= 1 + unevenness[64 * word + 2 * lowestBit(rest) + state];
        if (state === 1) likelier *= 1 + clustering * Math.min(failures++, MOST_CLUSTERED);
      }
    }
    direct[0] += share;
    clustered += intact * likelier || 0;
    variance += varianceBySource[index] = (intact * likelier) ** 2 * (secondMoment - 1) || 0;
  }
  const chimeric = chimericLikelihoods(row, library, sources, direct)[0];
  return {
    frequency: intact * direct[0] + chimeric,
    clustered: clustered + chimeric,
    variance: variance + chimeric ** 2 * switchUnevenness,
    varianceBySource,
  };
}
