import { groupBy } from '../../../base/group-by.js';
import type { RowOf } from '../../../output/table.js';
import { CURVES, EVALUATION, regionKey } from '../../../output/tables.js';
import type { EvaluationContent, EvaluationIndex } from '../../content.js';
import { cut, parseRows, unpack, unpackText } from './unpack.js';

export type CurveRow = RowOf<typeof CURVES.columns>;

export interface EvaluatedRegion {
  sample: string;
  region: string;
  errors: RowOf<typeof EVALUATION.columns>[];
  isThinned: boolean;
  curves(): CurveRow[];
}

export interface Evaluation {
  index: EvaluationIndex;
  regions: EvaluatedRegion[];
}

export async function openEvaluation(content: EvaluationContent): Promise<Evaluation> {
  const [json, errorText] = await Promise.all([content.index, content.errors].map(unpackText));
  const curveText = await unpack(content.curves);
  const index = JSON.parse(json) as EvaluationIndex;
  const groups = groupBy(parseRows(errorText, EVALUATION), regionKey);
  const regions = [...groups.values()].map((errors, at) => ({
    sample: errors[0].sample,
    region: errors[0].region,
    errors,
    isThinned: index.curves[at].isThinned ?? false,
    curves: () => parseRows(cut(curveText, index.curves[at].span), CURVES),
  }));
  return { index, regions };
}
