"use strict";
// A sketch is a function from a probability to the value with that much below it.

// Tukey's lambda of 0.14 has all but the normal's shape. Only the shape matters here.
const score = p => p ** 0.14 - (1 - p) ** 0.14;

// A scale on which the limits lie infinitely far away, and the way back from it.
function unbounding(low, high) {
  if (low > -Infinity && high < Infinity) {
    return [x => Math.log((x - low) / (high - x)), t => low + (high - low) / (1 + Math.exp(-t))];
  }
  if (low > -Infinity) return [x => Math.log(x - low), t => low + Math.exp(t)];
  if (high < Infinity) return [x => -Math.log(high - x), t => high - Math.exp(-t)];
  return [x => x, t => t];
}

// Passes through every [probability, value], by a rising cubic that goes on straight at its ends.
function throughPoints(points, low, high) {
  const [out, back] = unbounding(low, high);
  const inner = points.filter(([p, x]) => p > 0 && p < 1 && x > low && x < high);
  if (inner.length < 2) return null;
  inner.sort((a, b) => a[0] - b[0]);
  const z = inner.map(([p]) => score(p)), t = inner.map(([, x]) => out(x)), last = z.length - 1;
  const rises = z.slice(1).map((next, i) => (t[i + 1] - t[i]) / (next - z[i]));
  const slopes = z.map((_, i) => {
    const before = rises[Math.max(i - 1, 0)], after = rises[Math.min(i, last - 1)];
    return before + after > 0 ? 2 * before * after / (before + after) : 0;
  });
  for (const [end, next, rise] of [[0, 1, rises[0]], [last, last - 1, rises[last - 1]]]) {
    slopes[end] = Math.min(Math.max(2 * rise - slopes[next], rise / 1.3), rise * 1.3);
  }
  return p => {
    const at = score(p), i = z.findIndex(next => next > at) - 1;
    if (i === -1) return back(t[0] + slopes[0] * (at - z[0]));
    if (i === -2) return back(t[last] + slopes[last] * (at - z[last]));
    const width = z[i + 1] - z[i], u = (at - z[i]) / width;
    const bend = width * u * (1 - u) * (slopes[i] * (1 - u) - slopes[i + 1] * u);
    return back(t[i] + (t[i + 1] - t[i]) * u * u * (3 - 2 * u) + bend);
  };
}

// Spreads each weight evenly over its own equal part of the range.
function overBins(weights, low, high) {
  let total = 0;
  const sums = weights.map(weight => (total += weight));
  return p => {
    const i = sums.findIndex(sum => sum >= p * total && sum > 0);
    return low + (high - low) * (i + 1 - (sums[i] - p * total) / weights[i]) / weights.length;
  };
}

function beta(a, b, low, high, bins = 2000) {
  const logs = Array.from({length: bins}, (_, i) =>
    (a - 1) * Math.log((i + 0.5) / bins) + (b - 1) * Math.log(1 - (i + 0.5) / bins));
  const top = Math.max(...logs);
  return overBins(logs.map(value => Math.exp(value - top)), low, high);
}

function threePoint(low, mode, high) {
  const below = (mode - low) / (high - low), above = 1 - below;
  const weight = 3 / (below * below + above * above);
  return beta(1 + weight * below, 1 + weight * above, low, high);
}

// The beta with one peak that meets two judgements, or null if the search finds none.
function betaMeeting(judgements, low, high) {
  const range = high - low, shapes = point => point.map(value => 1 + Math.exp(value));
  const miss = point => {
    const [a, b] = shapes(point), curve = beta(a, b, low, high, 400);
    const sd = range * Math.sqrt(a * b / (a + b + 1)) / (a + b);
    const implied = {mode: low + range * (a - 1) / (a + b - 2), mean: low + range * a / (a + b),
      sd, variance: sd, width: curve(0.975) - curve(0.025)};
    return Math.hypot(...judgements.map(([key, value]) =>
      ((implied[key] ?? curve(Number(key))) - (key === "variance" ? Math.sqrt(value) : value)) / range));
  };
  const moves = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]];
  let best = [1, 1], least = miss(best);
  for (let step = 1, tries = 0; step > 1e-3 && tries < 300; tries++) {
    const from = best;
    for (const move of moves) {
      const point = from.map((value, i) => value + step * move[i]), missed = miss(point);
      if (missed < least) [best, least] = [point, missed];
    }
    if (best === from) step /= 2;
  }
  return least < 0.002 ? beta(...shapes(best), low, high) : null;
}

// The [probability, value] pairs that the answers state.
function statedPoints(answers) {
  if ("confidence" in answers) {
    const tail = (1 - answers.confidence) / 2;
    return [[tail, answers.lowest], [0.5, answers.best], [1 - tail, answers.highest]];
  }
  return Object.entries(answers).filter(([key]) => /^\d/.test(key)).map(([key, x]) => [Number(key), x]);
}

// A count of k stands for k - ½ to k + ½, over which tied answers are spread.
function countSketch(points, low, high) {
  const apart = points.map(([p, x]) => {
    const tied = points.filter(point => point[1] === x), below = tied.filter(point => point[0] < p);
    return [p, x - 0.5 + (below.length + 1) / (tied.length + 1)];
  });
  return throughPoints(apart, low - 0.5, high + 0.5);
}

// Maximum entropy over narrow bins: the log of a bin's weight is a parabola in its distance from the mean.
function flattest({mean, sd}, low, high) {
  if (sd <= 0 || sd * sd >= (mean - low) * (high - mean)) return null;
  const reach = 20 * (sd ?? Math.min(mean - low, high - mean));
  const from = Math.max(low, mean - reach), to = Math.min(high, mean + reach), unit = reach / 20;
  const gaps = Array.from({length: 300}, (_, i) => (from + (to - from) * (i + 0.5) / 300 - mean) / unit);
  const weights = (slope, bend) => {
    const logs = gaps.map(z => z * (slope + bend * z)), top = Math.max(...logs);
    return logs.map(log => Math.exp(log - top));
  };
  const total = (masses, power) => masses.reduce((sum, mass, i) => sum + mass * gaps[i] ** power, 0);
  const root = rising => {
    let [left, right] = [-8, 8];
    for (let step = 0; step < 24; step++) {
      const middle = (left + right) / 2;
      if (rising(Math.sinh(middle)) > 0) right = middle; else left = middle;
    }
    return Math.sinh(left);
  };
  const centred = bend => weights(root(slope => total(weights(slope, bend), 1)), bend);
  const excess = masses => total(masses, 2) - total(masses, 0);
  return overBins(centred(sd === undefined ? 0 : root(bend => excess(centred(bend)))), from, to);
}

function sketchOf(method, scale, answers, chips) {
  const isFraction = scale === "probability" || scale === "shares";
  const low = answers.low ?? (scale === "number" ? -Infinity : 0);
  const high = answers.high ?? (isFraction ? 1 : Infinity);
  if (["three_point", "pair", "roulette", "moments"].includes(method) && !isFinite(high - low)) return null;
  if (method === "three_point") return threePoint(low, answers.mode, high);
  if (method === "moments") return flattest(answers, low, high);
  if (method === "roulette") return chips.some(Boolean) ? overBins(chips, low, high) : null;
  if (method === "pair") {
    return betaMeeting(Object.entries(answers).filter(([key]) => key !== "low" && key !== "high"), low, high);
  }
  const points = statedPoints(answers);
  return scale === "count" ? countSketch(points, low, high) : throughPoints(points, low, high);
}
