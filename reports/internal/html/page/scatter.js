// The scatter plot: two objectives against each other, or a single one against the points' numbers.

/** @typedef {{objective: number, label: string, places: number, column: ArrayLike<number>}} Axis `objective` is -1 for the numbers */

class Scatter {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    this.chart = byId("scatter");
    this.backdrop = new Layer(this.chart);
    this.marks = new Layer(this.chart);
    this.notes = new Layer(this.chart);
    /** @type {Axis[]} across and up */
    this.axes = [];
    /** @type {Scale[]} */
    this.scales = [];
    this.brushing = false;

    followPointer(this.chart, view, this);
    this.chart.addEventListener("keydown", (event) => {
      const { column } = this.axes[0];
      view.step(event, view.kept.slice().sort((a, b) => column[a] - column[b]), 10);
    });
    for (const id of ["across", "up", "colour", "zoom", "overlay"]) byId(id).addEventListener("change", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.chart);
    view.listen((changes) => {
      // Zooming under a brush would move the ground beneath the pointer.
      if (changes.has("case") || (changes.has("filter") && field("zoom").checked && !this.brushing)) return this.draw();
      if (changes.has("filter") || (changes.has("weights") && field("colour").value === "match")) this.drawMarks();
      this.drawNotes();
    });
  }

  /** @param {number} point */
  spot(point) {
    const [x, y] = this.scales;
    return { x: x.pixel(this.axes[0].column[point]), y: y.pixel(this.axes[1].column[point]) };
  }

  /** @param {Spot} at */
  pointAt(at) {
    return nearest(this.view.kept, (point) => {
      const { x, y } = this.spot(point);
      return Math.hypot(x - at.x, y - at.y);
    });
  }

  /** @param {Spot} at */
  clicked(at) {
    const mix = mixAt(this, at);
    if (mix) this.view.slide(mix);
  }

  /**
   * @param {Spot} from
   * @param {Spot} to
   */
  brush(from, to) {
    this.brushing = true;
    const pixels = [[from.x, to.x], [from.y, to.y]];
    this.axes.forEach(({ objective, places }, i) => {
      if (objective >= 0) this.view.limit(objective, this.scales[i].between(pixels[i][0], pixels[i][1], places));
    });
  }

  brushed() {
    this.brushing = false;
    if (field("zoom").checked) this.draw();
  }

  /**
   * @param {number} objective
   * @returns {Axis}
   */
  axis(objective) {
    const { objectives, columns, points } = this.view.front;
    if (objective < 0) return { objective, label: capitalise(report.one), places: 0, column: points.map((point) => point.id) };
    const o = objectives[objective];
    return { objective, label: `${heading(o)}, ${o.max ? "higher" : "lower"} is better`, places: o.places, column: columns[objective] };
  }

  /** Returns the other cases that are to be drawn, each with its columns across and up. */
  others() {
    const { front } = this.view;
    if (!field("overlay").checked || this.axes[0].objective < 0) return [];
    return fronts
      .map((other) => ({ other, columns: this.axes.map(({ objective }) => other.columns[other.placeOf(front.objectives[objective])]) }))
      .filter(({ other, columns }) => other !== front && columns.every(Boolean));
  }

  /** Returns the values that each axis must show. */
  spans() {
    const { front, kept, parts } = this.view;
    const zoomed = field("zoom").checked && kept.length + parts.length > 0;
    return this.axes.map(({ column, objective }, i) => {
      const spans = [spanOf(column, zoomed ? kept : front.all)];
      const ends = parts.flatMap(({ segment, low, high }) => {
        return [low, high].map((share) => valuesAt(front.data.segments[segment], share)[objective]);
      });
      spans.push(spanOf(ends, [...ends.keys()]));
      if (!zoomed) spans.push(...this.others().map(({ other, columns }) => spanOf(columns[i], other.all)));
      if (!zoomed) spans.push(...front.data.arrows.map((values) => ({ low: values[objective], high: values[objective] })));
      if (front.today && objective >= 0 && (!zoomed || kept.some((point) => front.points[point].beats))) {
        spans.push(front.today.spans[objective]);
      }
      return { low: Math.min(...spans.map((span) => span.low)), high: Math.max(...spans.map((span) => span.high)) };
    });
  }

  get visible() {
    return this.chart.clientWidth > 0;
  }

  get radius() {
    return Math.max(1.1, Math.min(5, 55 / Math.sqrt(field("zoom").checked ? this.view.kept.length : this.view.front.all.length)));
  }

  draw() {
    if (!this.visible) return;
    const single = this.view.front.objectives.length === 1;
    this.axes = (single ? [-1, 0] : [field("across").value, field("up").value].map(Number)).map((k) => this.axis(k));
    const pen = this.backdrop.reset();
    this.drawAxes(pen);
    this.clip(pen);
    this.drawTodayLines(pen);
    this.drawOutline(pen);
    this.drawBackdrop(pen);
    this.drawMarks();
    this.drawNotes();
    drawLegend(this.view);
  }

  /** @param {Pen} pen */
  clip(pen) {
    const [x, y] = this.scales;
    pen.beginPath();
    pen.rect(x.from, y.to, x.to - x.from, y.from - y.to);
    pen.clip();
  }

  /**
   * Sets the scales, which must leave room for their own ticks, and draws them.
   * @param {Pen} pen
   */
  drawAxes(pen) {
    const [across, up] = this.axes;
    const [acrossSpan, upSpan] = this.spans();
    const { clientWidth: width, clientHeight: height } = this.chart;
    const widest = (/** @type {{text: string}[]} */ ticks) => Math.max(0, ...ticks.map(({ text }) => pen.measureText(text).width));
    const y = new Scale(upSpan, height - 44, 28, 0.07);
    const upTicks = y.ticks(7, up.places);
    const x = new Scale(acrossSpan, widest(upTicks) + 10, width - 2, 0.07);
    this.scales = [x, y];

    for (const { value, text } of upTicks) {
      line(pen, [{ x: x.from, y: y.pixel(value) }, { x: x.to, y: y.pixel(value) }], colours.grid);
      write(pen, text, { x: x.from - 7, y: y.pixel(value) }, "right", colours.muted);
    }
    const tickWidth = widest(x.ticks(8, across.places));
    for (const { value, text } of x.ticks((x.to - x.from) / Math.max(60, tickWidth + 20), across.places)) {
      line(pen, [{ x: x.pixel(value), y: y.from }, { x: x.pixel(value), y: y.to }], colours.grid);
      if (x.pixel(value) + tickWidth / 2 <= width) write(pen, text, { x: x.pixel(value), y: y.from + 13 }, "center", colours.muted);
    }
    line(pen, [{ x: x.from, y: y.to }, { x: x.from, y: y.from }, { x: x.to, y: y.from }], colours.muted);
    write(pen, up.label, { x: 2, y: 14 }, "left", colours.ink, width - 4);
    write(pen, across.label, { x: (x.from + x.to) / 2, y: height - 11 }, "center", colours.ink, x.to - x.from);
  }

  /** Where today lies. In a ranking it has only a height, and is marked at the left. */
  get todaySpot() {
    const { today } = this.view.front;
    const [x, y] = this.axes.map(({ objective }, i) => {
      return today && objective >= 0 ? this.scales[i].pixel(today.columns[objective][0]) : this.scales[i].from + 8;
    });
    return today && { x, y };
  }

  /**
   * Tints the corner in which a point is better than today along both axes.
   * @param {Pen} pen
   */
  drawTodayLines(pen) {
    const at = this.todaySpot;
    if (!at) return;
    const { objectives } = this.view.front;
    const [x, y] = this.axes.map(({ objective }, i) => {
      return objective < 0 || objectives[objective].max ? this.scales[i].to : this.scales[i].from;
    });
    Object.assign(pen, { fillStyle: colours.beating }).fillRect(at.x, at.y, x - at.x, y - at.y);
    line(pen, [{ x, y: at.y }, at, { x: at.x, y }], colours.other);
  }

  /**
   * Draws the line on which all is as good as the winner at the price. It touches the hull there.
   * @param {Pen} pen
   */
  drawPriceLine(pen) {
    const { front, price, winner } = this.view;
    const { ladder } = front.data;
    if (!ladder || winner < 0 || !pricedAxes(front)) return;
    const alike = front.objectives[ladder.of].max === front.objectives[ladder.in].max;
    const slope = ((alike ? -1 : 1) * price) / ladder.scale;
    const [dx, dy] = this.axes.map(({ objective }, i) => {
      const { from, to, low, high } = this.scales[i];
      return ((objective === ladder.of ? 1 : slope) * (to - from)) / (high - low);
    });
    const at = this.spot(winner);
    const reach = (this.chart.clientWidth + this.chart.clientHeight) / Math.hypot(dx, dy);
    pen.save();
    this.clip(pen);
    line(pen, [-reach, reach].map((t) => ({ x: at.x + t * dx, y: at.y + t * dy })), colours.accent, 1.5);
    pen.restore();
  }

  /**
   * @param {Pen} pen
   * @param {DOMRect[]} taken
   */
  drawToday(pen, taken) {
    const at = this.todaySpot;
    const [x, y] = this.scales;
    if (!at || at.x < x.from || at.x > x.to || at.y > y.from || at.y < y.to) return;
    drawMarker(pen, at, todayMarker, 6);
    this.label(pen, "Today", at, colours.ink, taken);
  }

  /**
   * Draws the convex hull and the rays, which only a front of two objectives has.
   * @param {Pen} pen
   */
  drawOutline(pen) {
    const [x, y] = this.scales;
    const [across, up] = this.axes;
    const spot = (/** @type {number[]} */ values) => ({ x: x.pixel(values[across.objective]), y: y.pixel(values[up.objective]) });
    const { hull, arrows } = this.view.front.data;
    pen.setLineDash([5, 4]);
    line(pen, hull.map(spot), colours.muted);
    pen.setLineDash([]);
    for (let i = 1; i < arrows.length; i += 2) drawArrow(pen, spot(arrows[i - 1]), spot(arrows[i]));
  }

  /** @param {Pen} pen */
  drawBackdrop(pen) {
    const [x, y] = this.scales;
    const { radius } = this;
    for (const { other, columns } of this.others()) {
      const marker = { colour: colours.other, corners: 0 };
      const places = this.axes.map(({ objective }) => other.placeOf(this.view.front.objectives[objective]));
      drawParts(pen, wholeParts(other.data.segments), ({ segment, share }) => {
        const values = valuesAt(other.data.segments[segment], share);
        return { x: x.pixel(values[places[0]]), y: y.pixel(values[places[1]]) };
      }, other.data.segments, () => colours.other);
      const size = other.all.length > 500 ? 1 : 2;
      for (const i of other.all) drawMarker(pen, { x: x.pixel(columns[0][i]), y: y.pixel(columns[1][i]) }, marker, size);
    }
    const { segments } = this.view.front.data;
    drawParts(pen, wholeParts(segments), (mix) => spotOfMix(this, mix), segments, () => colours.faint);
    const faint = { colour: colours.faint, corners: 0 };
    this.backdrop.paint(this.view.front.all, 10_000, (point) => drawMarker(pen, this.spot(point), faint, 0.6 * radius));
  }

  drawMarks() {
    if (!this.visible) return;
    const pen = this.marks.reset();
    const marker = markers(this.view);
    const { radius } = this;
    this.clip(pen);
    const colour = (/** @type {Segment} */ { hue }) => (field("colour").value === "choice" ? hues[hue] : colours.muted);
    drawParts(pen, this.view.parts, (mix) => spotOfMix(this, mix), this.view.front.data.segments, colour);
    this.marks.paint(this.view.kept, 10_000, (point) => drawMarker(pen, this.spot(point), marker(point), radius));
  }

  /** Draws the limits, and rings and names the points that matter. */
  drawNotes() {
    if (!this.visible) return;
    const { front, limits, kept, chosen, best, winner, pinnedHere } = this.view;
    const pen = this.notes.reset();
    const [x, y] = this.scales;
    const [across, up] = this.axes.map(({ objective }) => limits[objective] ?? noLimit());
    if ([across.low, across.high, up.low, up.high].some(Number.isFinite) && (this.brushing || !field("zoom").checked)) {
      drawBrush(pen, { x: x.clamped(across.low), y: y.clamped(up.low) }, { x: x.clamped(across.high), y: y.clamped(up.high) });
    }
    this.drawPriceLine(pen);
    if (kept.includes(chosen)) drawSpread(pen, this, chosen);
    pen.font = `bold ${pen.font}`;
    /** @type {DOMRect[]} */
    const taken = [];
    this.drawToday(pen, taken);
    if (this.view.mix) {
      const at = spotOfMix(this, this.view.mix);
      drawMarker(pen, at, { colour: "#fff", corners: 3 }, 7);
      drawMarker(pen, at, mixMarker, 5);
    }
    const inView = (/** @type {number} */ point) =>
      kept.includes(point) || ((point === pinnedHere || point === winner) && !field("zoom").checked);
    const named = [chosen, pinnedHere, winner, best, ...front.highlights].filter((point) => point >= 0 && inView(point));
    for (const point of new Set(named)) {
      const at = this.spot(point);
      const colour = point === chosen ? colours.chosen : colours.ink;
      pen.beginPath();
      pen.arc(at.x, at.y, 8.5, 0, 2 * Math.PI);
      for (const [strokeStyle, lineWidth] of [["#fff", 4], [colour, point === chosen || point === pinnedHere ? 2.5 : 1]]) {
        Object.assign(pen, { strokeStyle, lineWidth }).stroke();
      }
      const star = point === best && front.objectives.length > 1 && !this.view.bestMix ? "★ " : "";
      this.label(pen, star + pointName(front.points[point]), at, colour, taken);
    }
  }

  /**
   * Writes a label beside a spot where it covers no other label, or not at all.
   * @param {Pen} pen
   * @param {string} text
   * @param {Spot} at
   * @param {string} colour
   * @param {DOMRect[]} taken
   */
  label(pen, text, at, colour, taken) {
    const [x, y] = this.scales;
    const { width } = pen.measureText(text);
    const free = [[10, -20], [10, 6], [-10 - width, -20], [-10 - width, 6]]
      .map(([dx, dy]) => new DOMRect(at.x + dx, at.y + dy, width, 14))
      .filter((box) => box.left > x.from && box.right < x.to && box.top > y.to - 6 && box.bottom < y.from)
      .filter((box) => taken.every((t) => box.left > t.right || box.right < t.left || box.top > t.bottom || box.bottom < t.top));
    if (free.length === 0) return;
    // Among few marks, one that a label hides would be missed.
    const marks = this.view.kept.length <= 500 ? this.view.kept.map((point) => this.spot(point)) : [];
    const hidden = (/** @type {DOMRect} */ box) =>
      marks.filter((m) => m.x > box.left - 4 && m.x < box.right + 4 && m.y > box.top - 4 && m.y < box.bottom + 4).length;
    const box = free.reduce((a, b) => (hidden(b) < hidden(a) ? b : a));
    taken.push(box);
    if (marks.length === 0) Object.assign(pen, { fillStyle: "#fffd" }).fillRect(box.left - 2, box.top - 1, width + 4, 16);
    write(pen, text, { x: box.left, y: box.top + 7 }, "left", colour);
  }
}
