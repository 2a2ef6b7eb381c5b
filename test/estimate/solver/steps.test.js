import { expect, test } from 'vitest';
import { sequence } from '../../../src/estimate/arrays.js';
import { SparseMatrix } from '../../../src/estimate/matrix/sparse-matrix.js';
import { ActiveSetStep } from '../../../src/estimate/solver/active-set-step.js';
import { Cholesky } from '../../../src/estimate/solver/cholesky.js';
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

test.each([
  [30, 10],
  [8, 40],
])('the active-set step maximises the quadratic model with %i rows and %i columns', (rows, columns) => {
  for (let seed = 0; seed < 10; seed++) {
    const { model, frequencies, slopeAfter, step } = randomModel(seed, rows, columns);
    new ActiveSetStep(model, step).find(sequence(columns), 1e-10);
    slopeAfter(step).forEach((slope, column) => {
      expect(frequencies[column] + step[column]).toBeGreaterThanOrEqual(0);
      expect(frequencies[column] + step[column] > 0 ? Math.abs(slope) : slope).toBeLessThan(1e-8);
    });
  }
});

test('the conjugate step stays feasible and levels the slope of the columns that it leaves free', () => {
  for (let seed = 0; seed < 10; seed++) {
    const { model, frequencies, slopeAfter, step } = randomModel(seed, 30, 10);
    expect(new ConjugateStep(model, step).find(sequence(10), 1e-10)).toBe(true);
    slopeAfter(step).forEach((slope, column) => {
      expect(frequencies[column] + step[column]).toBeGreaterThanOrEqual(0);
      if (frequencies[column] + step[column] > 0) expect(Math.abs(slope)).toBeLessThan(1e-9);
    });
  }
});

test('a Cholesky factor still inverts its matrix after variables come and go', () => {
  const random = createRandom(1);
  const vectors = [];
  const factor = new Cholesky();
  for (const removal of [-1, -1, -1, -1, 1, -1, -1, 0, -1, 4, -1, 2]) {
    if (removal >= 0) {
      vectors.splice(removal, 1);
      factor.remove(removal);
    } else {
      vectors.push(Array.from({ length: 12 }, random));
      factor.append(Float64Array.from(vectors, (vector) => dot(vector, vectors.at(-1))));
    }
  }
  vectors.forEach((_, variable) => {
    const solution = Float64Array.from(vectors, (_, index) => Number(index === variable));
    factor.solve(solution);
    vectors.forEach((left, index) => {
      expect(
        dot(
          vectors.map((right) => dot(left, right)),
          solution,
        ),
      ).toBeCloseTo(Number(index === variable), 8);
    });
    expect(factor.inverseDiagonal()[variable]).toBeCloseTo(solution[variable], 10);
  });
});
