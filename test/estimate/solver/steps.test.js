import { expect, test } from 'vitest';
import { sequence } from '../../../src/estimate/arrays.js';
import { SparseMatrix } from '../../../src/estimate/solver/sparse-matrix.js';
import { ConjugateStep } from '../../../src/estimate/solver/conjugate-step.js';
import { QuadraticModel } from '../../../src/estimate/solver/quadratic-model.js';
import { createRandom } from '../../../src/simulate/random.js';

const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);

/** The quadratic model of a random mixture, with its slope after a step worked out densely. */
function randomModel(seed, rows, columns) {
  const random = createRandom(seed);
  const dense = Array.from({ length: columns }, () => Array.from({ length: rows }, () => random() ** 4));
  const matrix = new SparseMatrix(rows, 1);
  for (const column of dense) {
    column.forEach((value, row) => matrix.push(row, value));
    matrix.endColumn(0);
  }
  const frequencies = Float64Array.from(dense, (_, column) => (column % 3 === 2 ? 0 : (3 * random()) / columns));
  const model = new QuadraticModel(matrix, new Float64Array(rows).fill(1 / rows), frequencies);
  model.refit();
  model.measureGradient(sequence(columns));
  model.measureCurvature(sequence(columns));
  const times = (vector) =>
    dense[0].map((_, row) => dense.reduce((sum, column, k) => sum + column[row] * vector[k], 0));
  const fitted = times(frequencies);
  const slopeAfter = (step) => {
    const weights = times(step).map((change, row) => (1 - change / fitted[row]) / fitted[row] / rows);
    return dense.map((column) => dot(column, weights) - 1);
  };
  return { model, frequencies, slopeAfter, step: new Float64Array(columns) };
}

test('the conjugate step stays feasible and levels the slope of the columns that it leaves free', () => {
  for (let seed = 0; seed < 10; seed++) {
    const { model, frequencies, slopeAfter, step } = randomModel(seed, 30, 10);
    new ConjugateStep(model, step).find(sequence(10), 1e-10);
    slopeAfter(step).forEach((slope, column) => {
      expect(frequencies[column] + step[column]).toBeGreaterThanOrEqual(0);
      if (frequencies[column] + step[column] > 0) expect(Math.abs(slope)).toBeLessThan(1e-9);
    });
  }
});
