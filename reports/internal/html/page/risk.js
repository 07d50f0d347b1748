// How the points fare while the uncertain figures are drawn: in the table, the plot and the panel.

/**
 * @typedef {object} Risk the lists have an entry for each objective
 * @property {number[]} low
 * @property {number[]} median
 * @property {number[]} high
 * @property {number[]} regret
 * @property {number} on_front
 * @property {number} holds
 * @property {string} [breaks]
 * @property {number} [beats_today]
 * @property {{low: number | null, median: number | null, high: number | null}} [payback] null means never
 *
 * @typedef {"gap" | "on_front" | "holds" | "beats_today"} RiskKey
 */

/** @type {{key: RiskKey, text: string, bestIsHigh: boolean, meaning: string}[]} */
const riskFigures = [
  { key: "gap", text: "Largest gap", bestIsHigh: false, meaning: `how far it may fall behind the best ${report.one}, as a share of an objective's range; the steadiest has the least` },
  { key: "on_front", text: "Unbeaten", bestIsHigh: true, meaning: "the draws in which no other is better in one objective and as good in all" },
  { key: "holds", text: "Holds", bestIsHigh: true, meaning: "the draws in which it keeps every rule and needs nothing further" },
  { key: "beats_today", text: "Beats today", bestIsHigh: true, meaning: "the draws in which it beats today" },
];

/**
 * @param {Point} point
 * @param {RiskKey} key
 */
const riskOf = (point, key) => (key === "gap" ? point.risk && (point.gap ?? 0) : point.risk?.[key]);

/** @param {Front} front */
const riskColumns = (front) => riskFigures.filter(({ key }) => front.points.some((point) => riskOf(point, key) !== undefined));

/**
 * Never rounds to none or all.
 * @param {number | undefined} share
 */
function formatShare(share) {
  if (share === undefined) return "–";
  if (share > 0 && share < 0.001) return "<\u00a00.1\u00a0%";
  return share > 0.999 && share < 1 ? ">\u00a099.9\u00a0%" : formatPercent(share, 1);
}

/**
 * Orders points by a figure, best first, with those that were not held last.
 * @param {Front} front
 * @param {RiskKey} key
 * @returns {(a: number, b: number) => number}
 */
function byRisk({ points }, key) {
  const loss = (/** @type {number} */ i) => (key === "gap" ? 1 : -1) * (riskOf(points[i], key) ?? (key === "gap" ? 1e300 : -1));
  return (a, b) => loss(a) - loss(b);
}

/**
 * Returns a table with a column for each point, or nothing unless one was held.
 * @param {Shown[]} shown
 * @param {string[]} names
 */
function riskFacts(shown, names) {
  const points = shown.map(({ front, point }) => front.points[point]);
  if (!points.some((point) => point.risk)) return [];
  const { front } = shown[shown.length - 1];
  const span = (/** @type {string[]} */ ...ends) => [...new Set(ends)].join(" to ");
  const rows = front.objectives.map((objective) => factRow(heading(objective), shown.map((one, i) => {
    const [risk, k] = [points[i].risk, one.front.placeOf(objective)];
    return risk && k >= 0 ? span(formatRough(risk.low[k], ""), formatRough(risk.high[k], "")) : "–";
  })));
  for (const { key, text } of riskColumns(front)) rows.push(factRow(text, points.map((point) => formatShare(riskOf(point, key)))));
  if (points.some(({ risk }) => risk?.breaks)) rows.push(factRow("Most often broken", points.map(({ risk }) => risk?.breaks ?? "–")));
  const periods = (/** @type {number | null} */ n) => (n === null ? "never" : n === 0 ? "0" : String(n >= 99.5 ? Number(n.toPrecision(2)) : n.toPrecision(2)));
  const paybacks = points.map(({ risk }) => (risk?.payback ? span(periods(risk.payback.low), periods(risk.payback.high)) : "–"));
  if (points.some(({ risk }) => risk?.payback)) rows.push(factRow("Payback", paybacks));
  return [factTable(["If the figures are wrong", ...names], rows), hint("A range covers nine draws in ten, within what the study's author assumed. The lines through the chosen mark show it.")];
}

/**
 * Draws the lines that cover nine of a point's draws in ten.
 * @param {Pen} pen
 * @param {Scatter} scatter
 * @param {number} point
 */
function drawSpread(pen, scatter, point) {
  const risk = scatter.view.front.points[point]?.risk;
  if (!risk) return;
  const at = scatter.spot(point);
  scatter.axes.forEach(({ objective }, i) => {
    if (objective < 0) return;
    const ends = [risk.low, risk.high].map((values) => ({ ...at, [i === 0 ? "x" : "y"]: scatter.scales[i].clamped(values[objective]) }));
    line(pen, ends, colours.chosen, 1.5);
  });
}
