export interface Row {
  /** The indices of the signals that it has. */
  readonly signals: readonly number[];
  /** Class 0 is the one that the others are weighed against. */
  readonly answer: number;
  readonly importance: number;
}

const ROUNDS = 400;
const RATE = 0.3;
/** Pulls each weight towards 0, so that a rare word counts for little. */
const PENALTY = 25;

/**
 * Multinomial logistic regression, by AdaGrad over all rows at once, so that nothing is left to chance. Gives, for each
 * class but the first, a weight for each signal.
 */
export function fit(rows: readonly Row[], signalCount: number, classCount: number): number[][] {
  const zeros = (): Float64Array[] => Array.from({ length: classCount }, () => new Float64Array(signalCount));
  const [weights, squares] = [zeros(), zeros()];
  for (let round = 0; round < ROUNDS; round++) {
    const slopes = weights.map((own) => own.map((weight) => weight * PENALTY));
    for (const { signals, answer, importance } of rows) {
      const odds = weights.map((own) => Math.exp(signals.reduce((sum, signal) => sum + own[signal]!, 0)));
      const total = odds.reduce((sum, value) => sum + value);
      odds.forEach((value, index) => {
        const error = (value / total - Number(index === answer)) * importance;
        for (const signal of signals) slopes[index]![signal]! += error;
      });
    }
    slopes.forEach((own, index) =>
      own.forEach((slope, signal) => {
        squares[index]![signal]! += slope ** 2;
        if (slope !== 0) weights[index]![signal]! -= (RATE * slope) / Math.sqrt(squares[index]![signal]!);
      }),
    );
  }
  return weights.slice(1).map((own) => Array.from(own, (weight, signal) => weight - weights[0]![signal]!));
}
