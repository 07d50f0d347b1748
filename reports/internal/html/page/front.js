// The data that data.go embeds, and a case prepared for drawing and ranking.

/**
 * @typedef {{name: string, unit: string, max: boolean, places: number}} Objective
 * @typedef {{name: number, text: string, number?: string}} Decision `name` is a place in the case's names
 *
 * @typedef {object} Point
 * @property {number} id
 * @property {string[]} values exact decimals
 * @property {boolean} proven
 * @property {string} [support]
 * @property {string} [partition]
 * @property {string} [reason] why the report singles it out
 * @property {string} [summary]
 * @property {boolean} [beats] whether it is better than today in some objective and worse in none
 * @property {Risk} [risk]
 * @property {number} [gap] the largest regret of its risk, as a share of the objective's range
 * @property {number} [hue] that of its segments
 * @property {number[][]} solutions each a list of places in the case's decisions
 *
 * @typedef {object} Case
 * @property {string} name
 * @property {string} status
 * @property {string[]} notices
 * @property {string[]} findings
 * @property {Objective[]} objectives
 * @property {Point[]} points best first, by the first objective and then the next
 * @property {Segment[]} segments
 * @property {string[]} [hues] the choice of each colour of the segments, or nothing where choices share it
 * @property {number[][]} hull the corners of the convex hull, with two objectives
 * @property {number[][]} arrows the foot and then the tip of an arrow for each ray, with two objectives
 * @property {string[]} names of the decisions
 * @property {Decision[]} decisions
 * @property {Case} [today] with one point, whose id is 0
 * @property {Ladder} [ladder]
 *
 * @typedef {object} Ladder which point is best at each price of one objective
 * @property {number} of the priced objective
 * @property {number} in the objective that the price counts towards
 * @property {string} unit of a price
 * @property {number} scale turns a price in the objectives' own units into one in that unit
 * @property {number} ceiling the highest price worth a scale
 * @property {Step[]} steps rising in price
 *
 * @typedef {object} Step
 * @property {number} point a place among the case's points
 * @property {number} from
 * @property {number} [to]
 * @property {string[]} [changes] from the step before
 * @property {string[]} [fromToday]
 *
 * @typedef {{low: number, high: number}} Span
 */

/** @type {{one: string, many: string, cases: Case[]}} */
const report = JSON.parse(byId("data").textContent ?? "");

/** @param {Point} point */
const pointName = (point) => (point.id === 0 ? "Today" : `${capitalise(report.one)} ${point.id}`);

/** @param {number} count */
const countPoints = (count) => `${formatNumber(count)} ${count === 1 ? report.one : report.many}`;

/**
 * @param {ArrayLike<number>} column
 * @param {number[]} points
 * @returns {Span}
 */
function spanOf(column, points) {
  const span = { low: Infinity, high: -Infinity };
  for (const i of points) {
    span.low = Math.min(span.low, column[i]);
    span.high = Math.max(span.high, column[i]);
  }
  return span;
}

/** A case's points as columns of numbers. A point is named by its place among them. */
class Front {
  /** @param {Case} data */
  constructor(data) {
    this.data = data;
    this.objectives = data.objectives;
    this.points = data.points;
    /** @type {Front | null} */
    this.today = data.today ? new Front(data.today) : null;
    this.all = data.points.map((_, i) => i);
    this.highlights = this.all.filter((i) => data.points[i].reason);
    this.columns = data.objectives.map((_, k) => Float64Array.from(data.points, (p) => Number(p.values[k])));
    this.spans = this.columns.map((column) => spanOf(column, this.all));
    /** Each objective from 0 at its best value to 1 at its worst, as `ecofront query` has it. */
    this.normalised = this.columns.map((column, k) => {
      const { low, high } = this.spans[k];
      return column.map((value) => (high > low ? (data.objectives[k].max ? high - value : value - low) / (high - low) : 0));
    });
  }

  /**
   * @param {number} point
   * @param {number} objective
   */
  text(point, objective) {
    return formatNumber(this.points[point].values[objective], this.objectives[objective].places);
  }

  /**
   * Returns the place of the ladder's step that holds a price, or -1. Of two that meet, it is the upper.
   * @param {number} price
   */
  stepAt(price) {
    const steps = this.data.ladder?.steps ?? [];
    return steps.findLastIndex(({ from, to }) => from <= price && price <= (to ?? Infinity));
  }

  /**
   * Returns the place of another case's objective in this one, or -1.
   * @param {Objective} other
   */
  placeOf(other) {
    return this.objectives.findIndex((o) => o.name === other.name && o.unit === other.unit);
  }

  /**
   * Returns each point's weighted mean of normalised values, rounded so that noise breaks no tie.
   * @param {number[]} weights not all zero
   */
  scores(weights) {
    const grain = 2 ** 44;
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const scores = new Float64Array(this.points.length);
    this.normalised.forEach((column, k) => column.forEach((value, i) => (scores[i] += (weights[k] / total) * value)));
    return scores.map((score) => Math.round(score * grain) / grain);
  }

  /**
   * Returns a test of whether a point's summary or decisions contain a text.
   * @param {string} text
   * @returns {(point: number) => boolean}
   */
  mentions(text) {
    const wanted = text.trim().normalize().toLowerCase();
    if (!wanted) return () => true;
    const has = (/** @type {string} */ candidate) => candidate.toLowerCase().includes(wanted);
    // "Steel frames: 0" does not speak for steel.
    const found = this.data.decisions.map((d) => d.number !== "0" && has(`${this.data.names[d.name]} ${d.text}`));
    return (i) => has(this.points[i].summary ?? "") || this.points[i].solutions.some((solution) => solution.some((d) => found[d]));
  }
}

const fronts = report.cases.map((data) => new Front(data));
