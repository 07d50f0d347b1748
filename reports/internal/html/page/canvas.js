// What both charts need: scales, layers of canvas, and the pointer.

/**
 * @typedef {{x: number, y: number}} Spot in CSS pixels from a chart's top left corner
 * @typedef {CanvasRenderingContext2D} Pen
 */

/** Maps a span of values to pixels. */
class Scale {
  /**
   * @param {Span} span
   * @param {number} from the pixel of the low end
   * @param {number} to the pixel of the high end
   * @param {number} margin the part of the span to add at each end
   */
  constructor({ low, high }, from, to, margin) {
    const extra = high > low ? (high - low) * margin : Math.max(1, Math.abs(low) / 10);
    this.low = low - extra;
    this.high = high + extra;
    this.from = from;
    this.to = to;
  }

  /** @param {number} value */
  pixel(value) {
    return this.from + ((value - this.low) / (this.high - this.low)) * (this.to - this.from);
  }

  /**
   * Returns a pixel that stays on the scale, for a limit that may not.
   * @param {number} value
   */
  clamped(value) {
    return this.pixel(Math.max(this.low, Math.min(this.high, value)));
  }

  /**
   * Returns the values between two pixels, with no more digits than a pixel or the values have.
   * A drag beyond an end of the scale leaves that side without a limit.
   * @param {number} a
   * @param {number} b
   * @param {number} places of the values
   * @returns {Span}
   */
  between(a, b, places) {
    const perPixel = (this.high - this.low) / (this.to - this.from);
    const [low, high] = [a, b].map((pixel) => this.low + (pixel - this.from) * perPixel).sort((x, y) => x - y);
    const exponent = Math.max(-places, Math.floor(Math.log10(Math.abs(perPixel))));
    const rounded = (/** @type {number} */ units) => Number(`${BigInt(units)}e${exponent}`);
    return {
      low: low <= this.low ? -Infinity : rounded(Math.ceil(low / 10 ** exponent)),
      high: high >= this.high ? Infinity : rounded(Math.floor(high / 10 ** exponent)),
    };
  }

  /**
   * Returns round values, at most about `count`, and none finer than the values themselves.
   * @param {number} count
   * @param {number} places of the values
   */
  ticks(count, places) {
    const rough = Math.max((this.high - this.low) / Math.max(count, 2), 10 ** -places);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
    const first = Math.ceil(this.low / step);
    const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
    return Array.from({ length: Math.floor(this.high / step) - first + 1 }, (_, i) => {
      const value = (first + i) * step;
      return { value, text: formatNumber(value, decimals) };
    });
  }
}

/** One canvas of a chart. Only the layer that changes is drawn again. */
class Layer {
  /** @param {HTMLElement} chart */
  constructor(chart) {
    this.chart = chart;
    this.canvas = chart.appendChild(element("canvas", { "aria-hidden": "true" }));
    this.pen = /** @type {Pen} */ (this.canvas.getContext("2d"));
    this.frame = 0;
  }

  /** Empties the layer, and returns its pen. */
  reset() {
    cancelAnimationFrame(this.frame);
    this.canvas.removeAttribute("aria-busy");
    this.canvas.width = this.chart.clientWidth * devicePixelRatio;
    this.canvas.height = this.chart.clientHeight * devicePixelRatio;
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = `12px ${getComputedStyle(this.chart).fontFamily}`;
    this.pen.textBaseline = "middle";
    return this.pen;
  }

  /**
   * Draws many points over several frames, so that the page answers meanwhile. Each frame takes
   * every nth point, so the first already shows the shape of the whole.
   * @param {number[]} points
   * @param {number} perFrame
   * @param {(point: number) => void} draw
   */
  paint(points, perFrame, draw) {
    const frames = Math.ceil(points.length / perFrame);
    const pass = (/** @type {number} */ first) => {
      for (let i = first; i < points.length; i += frames) draw(points[i]);
      this.canvas.setAttribute("aria-busy", String(first + 1 < frames));
      if (first + 1 < frames) this.frame = requestAnimationFrame(() => pass(first + 1));
    };
    pass(0);
  }
}

/**
 * Writes a text with a white edge, shortened to a width.
 * @param {Pen} pen
 * @param {string} text
 * @param {Spot} at
 * @param {CanvasTextAlign} align
 * @param {string} colour
 */
function write(pen, text, at, align, colour, width = Infinity) {
  const letters = Array.from(text);
  while (letters.length > 1 && pen.measureText(text).width > width) {
    letters.pop();
    text = `${letters.join("")}…`;
  }
  pen.save();
  Object.assign(pen, { textAlign: align, lineJoin: "round", lineWidth: 3, strokeStyle: "#fff", fillStyle: colour });
  pen.strokeText(text, at.x, at.y);
  pen.fillText(text, at.x, at.y);
  pen.restore();
}

/**
 * @param {Pen} pen
 * @param {Spot[]} spots
 * @param {string} colour
 */
function line(pen, spots, colour, width = 1) {
  pen.beginPath();
  for (const { x, y } of spots) pen.lineTo(x, y);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

/**
 * @typedef {object} Pointable
 * @property {(at: Spot) => number} pointAt the kept point near a spot, or -1
 * @property {(from: Spot, to: Spot) => void} brush
 * @property {(at: Spot) => void} [clicked]
 * @property {() => void} [brushed] called when a brush ends
 */

/**
 * Lets the pointer name a point by hovering, choose it by a click, and brush by a drag.
 * @param {HTMLElement} chart
 * @param {View} view
 * @param {Pointable} target
 */
function followPointer(chart, view, target) {
  const leastDrag = 5;
  /** @type {Spot | null} */
  let start = null;
  let dragging = false;
  const spot = (/** @type {PointerEvent} */ event) => {
    const box = chart.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  const end = () => {
    if (dragging) target.brushed?.();
    start = null;
    dragging = false;
  };
  chart.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    start = spot(event);
    chart.setPointerCapture(event.pointerId);
  });
  chart.addEventListener("pointermove", (event) => {
    const at = spot(event);
    dragging ||= start !== null && Math.hypot(at.x - start.x, at.y - start.y) >= leastDrag;
    if (start && dragging) target.brush(start, at);
    showTooltip(view.front, start ? -1 : target.pointAt(at), event);
  });
  chart.addEventListener("pointerup", (event) => {
    const point = start && !dragging ? target.pointAt(spot(event)) : -1;
    if (point >= 0) view.choose(point);
    if (start && !dragging) target.clicked?.(spot(event));
    end();
  });
  chart.addEventListener("pointercancel", end);
  chart.addEventListener("pointerleave", (event) => showTooltip(view.front, -1, event));
  chart.addEventListener("keydown", (event) => event.key === "Escape" && view.clear());
}

/**
 * @param {Front} front
 * @param {number} point -1 hides the tooltip
 * @param {PointerEvent} event
 */
function showTooltip(front, point, event) {
  const tooltip = byId("tooltip");
  tooltip.hidden = point < 0;
  if (point < 0) return;
  const values = front.objectives.map((o, k) => `\n${o.name}: ${front.text(point, k)} ${o.unit}`);
  tooltip.replaceChildren(element("b", {}, pointName(front.points[point])), ...values);
  const beside = (/** @type {number} */ at, /** @type {number} */ size, /** @type {number} */ room) =>
    `${at + size + 20 < room ? at + 14 : Math.max(0, at - size - 14)}px`;
  tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth);
  tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
}

/**
 * Returns the point with the least distance, if that is within reach of a finger, or -1.
 * @param {number[]} points
 * @param {(point: number) => number} distance
 */
function nearest(points, distance) {
  let [found, least] = [-1, 14];
  for (const point of points) {
    const d = distance(point);
    if (d < least) [found, least] = [point, d];
  }
  return found;
}
