import fc from 'fast-check';
import { expect, it } from 'vitest';
import { auroc, calibrationError, inversePropensity, perLabel, propensityScored } from '../../eval/labels/metrics.js';
import { cluster } from '../../src/classify/discover/cluster.js';
import { calibrate, fitCalibration, PRIOR } from '../../src/classify/model/calibration.js';
import { unitVector } from '../../src/models/vectors.js';
import { solve } from '../../src/ranking/algebra.js';
import { combMnz, fuseRanks } from '../../src/ranking/label-scores.js';

const scores = (byLabel) => new Map(Object.entries(byLabel));
const near = (...values) => values.map((value) => expect.closeTo(value, 3));

it('fuses by CombMNZ over z scores, and by reciprocal ranks', () => {
  const lists = [scores({ A: 12, B: 9, C: 3 }), scores({ A: 0.7, B: 0.8, D: 0.3 })];
  expect([...combMnz(lists).values()]).toEqual(near(3.0639, 2.3862, -1.3363, -1.3887));
  expect([...fuseRanks(lists).values()]).toEqual([1 / 61 + 1 / 62, 1 / 62 + 1 / 61, 1 / 63, 1 / 63]);
});

it('solves a system from its lower triangle', () => {
  const matrix = [[4], [2, 5], [1, 3, 6]].map((row) => Float64Array.from(row));
  expect([...solve(matrix, [3, 1, 13])]).toEqual(near(1, -2, 3));
});

it('calibrates to how often the best label was right, but not on a handful of trials', () => {
  const clear = scores({ a: 0.9, b: 0.1 });
  const confidenceAfter = (count) => {
    const trials = Array.from({ length: count }, (_, at) => ({ scores: clear, truth: at % 5 < 3 ? 'a' : 'b' }));
    return calibrate(clear, fitCalibration(trials))[0].confidence;
  };
  expect(confidenceAfter(0)).toBe(calibrate(clear, PRIOR)[0].confidence);
  expect(confidenceAfter(5)).toBeGreaterThan(0.7);
  expect(confidenceAfter(500)).toBeCloseTo(0.6, 1);
});

it('puts every item in one cluster, and never leaves two copies apart', () => {
  const vector = fc.array(
    fc.integer({ min: 1, max: 9 }).map((n) => n - 4.5),
    { minLength: 4, maxLength: 4 },
  );
  const property = fc.property(fc.array(vector, { maxLength: 20 }), (vectors) => {
    const items = [...vectors, ...vectors].map((it) => ({ text: String(it), embedding: unitVector(it) }));
    const clusters = cluster(items, 'topic');
    expect(new Set(clusters.flatMap(({ members }) => members)).size).toBe(items.length);
    expect(clusters.flatMap(({ members }) => [...new Set(members.map(({ text }) => text))]).length).toBe(
      new Set(vectors.map(String)).size,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

it('weighs rare labels by their inverse propensity', () => {
  expect([1, 10, 100, 500].map((size) => inversePropensity(size, 1000))).toEqual(near(6.9078, 3.5521, 1.7704, 1.32));
  const cases = [
    { rank: 1, weight: inversePropensity(500, 1000) },
    { rank: 2, weight: inversePropensity(10, 1000) },
  ];
  expect(propensityScored(cases, 1).precision).toBeCloseTo(0.2709, 3);
  expect(propensityScored(cases, 2)).toEqual({ precision: 1, ndcg: expect.closeTo(0.7309, 3) });
});

it('measures F1, calibration error and AUROC', () => {
  const verdicts = [
    { expected: 'a', predicted: 'a', rank: 1, confidence: 0.9 },
    { expected: 'b', predicted: 'a', rank: 2, confidence: 0.9 },
    { expected: 'b', predicted: 'b', rank: 1, confidence: 0.5 },
  ];
  expect(perLabel(verdicts).map(({ f1 }) => f1)).toEqual(near(2 / 3, 2 / 3));
  expect(calibrationError(verdicts)).toBeCloseTo((0.8 + 0.5) / 3);
  expect(auroc([0.9, 0.5], [0.5, 0.1])).toBe(0.875);
});
