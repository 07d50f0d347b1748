// Parallel coordinates: an axis for each objective with its best value at the top, and a line for
// each point.

const linesPerFrame = 600;

class Parallel {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    this.chart = byId("parallel");
    this.backdrop = new Layer(this.chart);
    this.lines = new Layer(this.chart);
    this.notes = new Layer(this.chart);
    /** @type {Scale[]} */
    this.scales = [];
    /** @type {number[]} Where each axis stands. */
    this.xs = [];
    /** @type {string[][]} Each axis's best and worst value. */
    this.ends = [];

    followPointer(this.chart, view, this);
    this.chart.addEventListener("keydown", (event) => view.step(event, view.kept, 10));
    byId("colour").addEventListener("change", () => this.drawLines());
    new ResizeObserver(() => this.draw()).observe(this.chart);
    view.listen((changes) => {
      if (changes.has("case")) return this.draw();
      if (changes.has("filter") || (changes.has("weights") && field("colour").value === "match")) this.drawLines();
      this.drawNotes();
    });
  }

  get visible() {
    return this.chart.clientWidth > 0;
  }

  /** The width that each axis has for its labels. */
  get room() {
    return this.chart.clientWidth / this.view.front.objectives.length;
  }

  /** @param {number} point */
  spots(point) {
    return this.scales.map((scale, k) => ({ x: this.xs[k], y: scale.pixel(this.view.front.columns[k][point]) }));
  }

  /** @param {Spot} at */
  pointAt(at) {
    const { columns } = this.view.front;
    const k = Math.max(0, Math.min(this.xs.length - 2, Math.floor((at.x - this.xs[0]) / this.room)));
    const along = (at.x - this.xs[k]) / this.room;
    const inside = Math.max(0, Math.min(1, along));
    return nearest(this.view.kept, (point) => {
      const y = (1 - inside) * this.scales[k].pixel(columns[k][point]) + inside * this.scales[k + 1].pixel(columns[k + 1][point]);
      return Math.hypot(y - at.y, (along - inside) * this.room);
    });
  }

  /**
   * @param {Spot} from
   * @param {Spot} to
   */
  brush(from, to) {
    const k = Math.min(this.xs.length - 1, Math.floor(from.x / this.room));
    this.view.limit(k, this.scales[k].between(from.y, to.y, this.view.front.objectives[k].places));
  }

  draw() {
    const { front } = this.view;
    this.chart.style.minWidth = `${80 * front.objectives.length}px`;
    if (!this.visible) return;
    const [top, bottom] = [60, this.chart.clientHeight - 26];
    this.xs = front.objectives.map((_, k) => (k + 0.5) * this.room);
    this.scales = front.objectives.map(({ max }, k) => new Scale(front.spans[k], max ? bottom : top, max ? top : bottom, 0));
    this.ends = front.objectives.map((_, k) => ends(front, k));
    const pen = this.backdrop.reset();
    // Grey lines only outline the whole, which a sample does as well as thousands.
    const stride = Math.ceil(front.all.length / 3000);
    this.backdrop.paint(front.all.filter((i) => i % stride === 0), linesPerFrame, (point) => line(pen, this.spots(point), colours.grid));
    this.drawLines();
    this.drawNotes();
  }

  drawLines() {
    if (!this.visible) return;
    const { kept } = this.view;
    const pen = this.lines.reset();
    const marker = markers(this.view);
    pen.globalAlpha = Math.max(0.06, Math.min(0.85, 6 / Math.sqrt(kept.length)));
    const width = kept.length > 200 ? 1 / devicePixelRatio : 1.5; // a hairline is drawn much faster
    this.lines.paint(kept, linesPerFrame, (point) => line(pen, this.spots(point), marker(point).colour, width));
  }

  /** Draws the axes with their limits, and the chosen and the pinned point. */
  drawNotes() {
    if (!this.visible) return;
    const { front, limits, chosen, pinnedHere } = this.view;
    const pen = this.notes.reset();
    front.objectives.forEach((objective, k) => {
      const [x, scale, { low, high }] = [this.xs[k], this.scales[k], limits[k]];
      const [top, bottom] = [Math.min(scale.from, scale.to), Math.max(scale.from, scale.to)];
      line(pen, [{ x, y: top }, { x, y: bottom }], colours.muted);
      if (low > -Infinity || high < Infinity) drawBrush(pen, { x: x - 9, y: scale.clamped(low) }, { x: x + 9, y: scale.clamped(high) });
      const width = this.room - 6;
      write(pen, objective.unit, { x, y: 29 }, "center", colours.muted, width);
      write(pen, this.ends[k][0], { x, y: top - 13 }, "center", colours.muted, width);
      write(pen, this.ends[k][1], { x, y: bottom + 15 }, "center", colours.muted, width);
      pen.save();
      pen.font = `bold ${pen.font}`;
      write(pen, objective.name, { x, y: objective.unit ? 14 : 29 }, "center", colours.ink, width);
      pen.restore();
    });
    this.drawPoint(pen, pinnedHere, colours.ink);
    this.drawPoint(pen, chosen, colours.chosen);
  }

  /**
   * @param {Pen} pen
   * @param {number} point
   * @param {string} colour
   */
  drawPoint(pen, point, colour) {
    if (point < 0) return;
    const spots = this.spots(point);
    line(pen, spots, "#fff", 6);
    line(pen, spots, colour, 3);
    for (const spot of spots) drawMarker(pen, spot, { colour, corners: 0 }, 4.5);
  }
}
