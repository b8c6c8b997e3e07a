import { lazily } from "../../support/lazily";
import { WEIGHTS } from "./weights";

/** In hundredths of a logarithm of odds: for being news, and for a feature and a fix against any other change. */
type Weights = readonly [news: number, feat: number, fix: number];

export interface Chances {
  /** That a maintainer would list the commit. */
  readonly news: number;
  /** That it would then stand under Added, and under Fixed. */
  readonly feat: number;
  readonly fix: number;
}

export type Verdict = "chore" | "feat" | "fix";

const NO_WEIGHT: Weights = [0, 0, 0];
const table = lazily(() => {
  const rows = WEIGHTS.trim().split("\n");
  return new Map(
    rows
      .map((row) => row.split(" "))
      .map(([signal, news, feat, fix]): [string, Weights] => [signal!, [+news!, +feat!, +fix!]]),
  );
});

export function weigh(signals: readonly string[]): Chances {
  let [news, feat, fix] = NO_WEIGHT;
  for (const signal of signals) {
    const weights = table().get(signal) ?? NO_WEIGHT;
    news += weights[0];
    feat += weights[1];
    fix += weights[2];
  }
  const odds = (sum: number): number => Math.exp(sum / 100);
  const all = 1 + odds(feat) + odds(fix);
  return { news: odds(news) / (1 + odds(news)), feat: odds(feat) / all, fix: odds(fix) / all };
}

/** The signals that speak most for a verdict, the strongest first. */
export function strongestFor(verdict: Verdict, signals: readonly string[]): string[] {
  const support = (signal: string): number => {
    const [news, feat, fix] = table().get(signal) ?? NO_WEIGHT;
    return { chore: -news, feat: feat - fix / 2, fix: fix - feat / 2 }[verdict];
  };
  return signals.filter((signal) => support(signal) > 0).sort((a, b) => support(b) - support(a));
}
