// What the reader has chosen. Every part of the page changes it only through these methods, and
// redraws when it announces a change; that is what links the views.

/**
 * @typedef {"case" | "filter" | "weights" | "order" | "choice" | "price" | "mix"} Change
 * @typedef {number | "id" | "match" | RiskKey} SortKey a number is an objective
 */

const evenWeight = 50;

/** @returns {Span} */
const noLimit = () => ({ low: -Infinity, high: Infinity });

class View {
  /** @param {Front} front */
  constructor(front) {
    this.front = front;
    this.limits = front.objectives.map(noLimit);
    this.weights = front.objectives.map(() => evenWeight);
    this.search = "";
    /** @type {{key: SortKey, reversed: boolean}} Unless reversed, the best come first. */
    this.order = { key: "id", reversed: false };
    /** @type {number[]} The points that pass the limits and the search. */
    this.kept = [];
    /** @type {Part[]} The parts of segments that do so. */
    this.parts = [];
    /** @type {Mix | null} The place of the slider, on one of those. */
    this.mix = null;
    /** @type {Mix | null} A place where a limit cuts a segment, if that suits the weights better than any kept point. */
    this.bestMix = null;
    this.scores = new Float64Array();
    this.evenScores = new Float64Array();
    /** The kept point that suits the weights best, and the one shown in detail; each may be -1. */
    this.best = -1;
    this.chosen = -1;
    /** In the unit of the ladder. */
    this.price = 0;
    /** @type {{front: Front, point: number} | null} The point to compare with, of any case. */
    this.pinned = null;
    /** @type {((changes: Set<Change>) => void)[]} */
    this.listeners = [];
    /** @type {Set<Change>} */
    this.pending = new Set();
  }

  /**
   * Opens a case. Limits, weights and the price stay with their objectives.
   * @param {Front} front
   */
  open(front) {
    const before = front.objectives.map((o) => this.front.placeOf(o));
    this.limits = before.map((k) => this.limits[k] ?? noLimit());
    this.weights = before.map((k) => this.weights[k] ?? evenWeight);
    if (typeof this.order.key === "number") this.order.key = before.includes(this.order.key) ? before.indexOf(this.order.key) : "id";
    if (this.pinned && this.pinned.front === this.front.today) {
      this.pinned = front.today && { front: front.today, point: 0 };
    }
    this.front = front;
    this.mix = null;
    this.evenScores = front.scores(this.weights.map(() => 1));
    this.score();
    this.filter();
    this.chosen = this.kept.find((i) => front.points[i].reason?.includes("balanced")) ?? this.best;
    if (this.kept.includes(this.winner)) this.chosen = this.winner;
    this.announce("case", "weights", "order", "choice", "price");
  }

  /**
   * Sets the price, and chooses the point that is best at it.
   * @param {number} price
   */
  charge(price) {
    this.price = price;
    if (this.winner >= 0) this.chosen = this.winner;
    this.announce("price", "choice");
  }

  /** The best point of the whole front at the price, or -1. */
  get winner() {
    return this.front.data.ladder?.steps[this.front.stepAt(this.price)]?.point ?? -1;
  }

  /** Takes today's values as the limits. */
  keepBeating() {
    this.front.today?.columns.forEach(([value], k) => {
      this.limits[k] = { ...noLimit(), [this.front.objectives[k].max ? "low" : "high"]: value };
    });
    this.filter();
  }

  pinToday() {
    this.pinned = this.front.today && { front: this.front.today, point: 0 };
    this.announce("choice");
  }

  /**
   * @param {number} objective
   * @param {Span} limit
   */
  limit(objective, limit) {
    this.limits[objective] = limit;
    this.filter();
  }

  /** @param {string} text */
  find(text) {
    this.search = text;
    this.filter();
  }

  clear() {
    this.limits = this.limits.map(noLimit);
    this.find("");
  }

  get filtered() {
    return this.search !== "" || this.limits.some(({ low, high }) => low > -Infinity || high < Infinity);
  }

  /**
   * Sets a weight, then ranks by the weights and chooses the best point.
   * @param {number} objective
   * @param {number} weight
   */
  weigh(objective, weight) {
    this.weights[objective] = weight;
    this.order = { key: "match", reversed: false };
    this.score();
    this.findBest();
    this.chosen = this.best;
    this.announce("weights", "order", "choice");
  }

  /** The weights as parts of 1. If none is positive, all count alike. */
  get shares() {
    const total = this.weights.reduce((sum, weight) => sum + weight, 0);
    return this.weights.map((weight) => (total > 0 ? weight / total : 1 / this.weights.length));
  }

  /** @param {SortKey} key */
  sortBy(key) {
    this.order = { key, reversed: this.order.key === key && !this.order.reversed };
    this.announce("order");
  }

  /** Returns the kept points in the table's order. */
  sorted() {
    const { key, reversed } = this.order;
    const points = this.kept.slice();
    if (key === "match") {
      points.sort((a, b) => this.rank(a, b));
    } else if (typeof key === "number") {
      const column = this.front.normalised[key];
      points.sort((a, b) => column[a] - column[b]);
    } else if (key !== "id") {
      points.sort(byRisk(this.front, key));
    }
    return reversed ? points.reverse() : points;
  }

  /** @param {number} point */
  choose(point) {
    this.chosen = point;
    this.announce("choice");
  }

  /**
   * Moves the slider to a place on a segment, or as near to it as the limits allow.
   * @param {Mix} mix
   */
  slide({ segment, share }) {
    const part = this.parts.find((kept) => kept.segment >= segment) ?? this.parts.at(-1);
    if (part && part.segment !== segment) share = part.segment > segment ? 0 : 1;
    this.mix = part ? { segment: part.segment, share: Math.max(part.low, Math.min(part.high, share)) } : null;
    this.announce("mix");
  }

  /**
   * Moves the choice along a list of points as a key asks, and reports whether it was such a key.
   * @param {KeyboardEvent} event
   * @param {number[]} points
   * @param {number} page
   */
  step(event, points, page) {
    /** @type {Record<string, number>} */
    const steps = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity };
    if (!(event.key in steps) || event.altKey || event.metaKey || points.length === 0) return false;
    event.preventDefault();
    this.choose(points[Math.max(0, Math.min(points.length - 1, points.indexOf(this.chosen) + steps[event.key]))]);
    return true;
  }

  togglePin() {
    this.pinned = this.pinned || this.chosen < 0 ? null : { front: this.front, point: this.chosen };
    this.announce("choice");
  }

  /** The pinned point if it belongs to the open case, or -1. */
  get pinnedHere() {
    return this.pinned?.front === this.front ? this.pinned.point : -1;
  }

  /** @param {(changes: Set<Change>) => void} listener */
  listen(listener) {
    this.listeners.push(listener);
  }

  /**
   * Changes are gathered, so that a brush that sets two limits redraws once.
   * @private
   * @param {...Change} changes
   */
  announce(...changes) {
    if (this.pending.size === 0) {
      queueMicrotask(() => {
        const gathered = this.pending;
        this.pending = new Set();
        for (const listener of this.listeners) listener(gathered);
      });
    }
    for (const change of changes) this.pending.add(change);
  }

  /** @private */
  score() {
    this.scores = this.front.scores(this.shares);
  }

  /** @private */
  filter() {
    const { columns, all } = this.front;
    const mentioned = this.front.mentions(this.search);
    this.kept = all.filter((i) => this.limits.every(({ low, high }, k) => low <= columns[k][i] && columns[k][i] <= high) && mentioned(i));
    this.parts = keptParts(this.front, this.limits, this.search);
    this.slide(this.mix ?? { segment: Math.floor(this.front.data.segments.length / 2), share: 0.5 });
    this.findBest();
    if (!this.kept.includes(this.chosen)) this.chosen = this.best;
    this.announce("filter", "choice");
  }

  /** @private */
  findBest() {
    this.best = this.kept.reduce((best, i) => (best < 0 || this.rank(i, best) < 0 ? i : best), -1);
    this.bestMix = bestCut(this, this.scores[this.best] ?? Infinity);
    if (this.bestMix) this.slide(this.bestMix);
  }

  /**
   * Orders two points by score, with ties broken as `ecofront query` breaks them.
   * @private
   * @param {number} a
   * @param {number} b
   */
  rank(a, b) {
    return this.scores[a] - this.scores[b] || this.evenScores[a] - this.evenScores[b] || a - b;
  }
}
