// Colours and shapes. They are those of the printed charts, and suit any kind of colour blindness.

const colours = {
  ink: "#1c2a35", muted: "#56646f", grid: "#e7ebef", faint: "#cfd6dc", other: "#8d98a2",
  plain: "#0072b2", chosen: "#d55e00", ray: "#cc79a7", accent: "#0b6358", brush: "#0b635818", beating: "#0072b212",
};

/** @typedef {{colour: string, corners: number}} Marker 0 corners make a circle */

/** @type {Record<string, Marker & {sign: string, meaning: string}>} */
const classes = {
  extreme: { colour: "#0072b2", corners: 0, sign: "●", meaning: "wins alone under some weights" },
  supported: { colour: "#009e73", corners: 3, sign: "▲", meaning: "at best ties for first place" },
  unsupported: { colour: "#e69f00", corners: 4, sign: "■", meaning: "wins under no weights, yet nothing beats it" },
  poly: { colour: "#0072b2", corners: 0, sign: "●", meaning: "stays unbeaten if a suitable objective is ignored" },
  mono: { colour: "#e69f00", corners: 4, sign: "■", meaning: "beaten as soon as any objective is ignored" },
};

/** From best to worst, lighter all the way. */
const rampStops = [[44, 30, 107], [42, 106, 158], [31, 161, 135], [140, 198, 63], [240, 179, 35]];

/** @type {Marker[]} */
const ramp = Array.from({ length: 65 }, (_, i) => {
  const place = (i / 64) * (rampStops.length - 1);
  const stop = Math.min(Math.floor(place), rampStops.length - 2);
  const channels = rampStops[stop].map((from, c) => Math.round(from + (place - stop) * (rampStops[stop + 1][c] - from)));
  return { colour: `rgb(${channels.join(",")})`, corners: 0 };
});

const plainMarker = { colour: colours.plain, corners: 0 };
const otherMarker = { colour: colours.other, corners: 3 };
const mixMarker = { colour: colours.ink, corners: 3 };
const todayMarker = { colour: colours.ink, corners: 4 };

/**
 * Returns how each point is drawn under the reader's choice of colour.
 * @param {View} view
 * @returns {(point: number) => Marker}
 */
function markers({ front, scores }) {
  const by = field("colour").value;
  if (by === "support" || by === "partition") return (i) => classes[front.points[i][by] ?? ""] ?? plainMarker;
  if (by === "today") return (i) => (front.points[i].beats ? plainMarker : otherMarker);
  if (by === "choice") return (i) => ({ colour: hues[front.points[i].hue ?? 0], corners: 0 });
  if (by === "") return () => plainMarker;
  const shares = by === "match" ? scores : front.normalised[Number(by)];
  const { low, high } = spanOf(shares, front.all);
  return (i) => ramp[Math.round(((shares[i] - low) / (high - low || 1)) * (ramp.length - 1))];
}

/**
 * Reports whether the scatter plot has the two objectives of a ladder.
 * @param {Front} front
 */
function pricedAxes({ data: { ladder } }) {
  const axes = [field("across").value, field("up").value].map(Number);
  return ladder !== undefined && axes.includes(ladder.of) && axes.includes(ladder.in);
}

/** @param {View} view */
function drawLegend({ front }) {
  const by = field("colour").value;
  const entry = (/** @type {string} */ sign, /** @type {string} */ colour, /** @type {string} */ text) => {
    const key = element("b", {}, sign);
    key.style.color = colour;
    return element("span", {}, key, text);
  };
  /** @type {HTMLElement[]} */
  let entries = [];
  if (by === "support" || by === "partition") {
    const present = new Set(front.points.map((point) => point[by]));
    entries = Object.entries(classes)
      .filter(([name]) => present.has(name))
      .map(([name, { sign, colour, meaning }]) => entry(sign, colour, `${capitalise(name)}: ${meaning}`));
  } else if (by === "today") {
    const beating = front.points.filter((point) => point.beats).length;
    entries = [
      entry("●", plainMarker.colour, `Better than today, and worse in nothing: ${formatNumber(beating)}`),
      entry("▲", otherMarker.colour, `Others: ${formatNumber(front.points.length - beating)}`),
    ];
  } else if (by === "choice") {
    const names = front.data.hues ?? [];
    entries = names.flatMap((name, hue) => (name ? [entry("—", hues[hue], name)] : []));
    if (entries.length === 0 && names.length > 1) entries.push(entry("—", hues[0], "The colour changes where the choice does"));
  } else if (by !== "") {
    const bar = element("span", { class: "ramp" });
    bar.style.background = `linear-gradient(to right, ${rampStops.map((stop) => `rgb(${stop.join(",")})`).join(",")})`;
    const [best, worst] = by === "match" ? ["Best match", "worst"] : rampEnds(front, Number(by));
    entries = [element("span", {}, best, bar, worst)];
  }
  if (front.data.segments.some(({ open }) => open.includes(true))) entries.push(entry("○", colours.muted, "An end that is itself beaten"));
  if (front.data.segments.length > 0) entries.push(entry("▲", mixMarker.colour, "The slider"));
  if (front.today) entries.push(entry(front.objectives.length > 1 ? "■" : "—", todayMarker.colour, "Today"));
  if (pricedAxes(front)) entries.push(entry("—", colours.accent, "As good as the winner at your price"));
  if (front.data.hull.length > 0) entries.push(entry("- -", colours.muted, "Convex hull: joins those that win under some weights"));
  if (front.data.arrows.length > 0) entries.push(entry("→", colours.ray, "The front goes on for ever"));
  byId("legend").replaceChildren(...entries);
}

/**
 * @param {Front} front
 * @param {number} k
 */
function rampEnds(front, k) {
  const [best, worst] = ends(front, k);
  return [`${heading(front.objectives[k])}: ${best} (best)`, `${worst} (worst)`];
}

/**
 * Returns an objective's best and worst value as text.
 * @param {Front} front
 * @param {number} k
 */
function ends(front, k) {
  const { low, high } = front.spans[k];
  return (front.objectives[k].max ? [high, low] : [low, high]).map((value) => front.text(front.columns[k].indexOf(value), k));
}

/**
 * @param {Pen} pen
 * @param {Spot} at
 * @param {Marker} marker
 * @param {number} radius
 */
function drawMarker(pen, { x, y }, { colour, corners }, radius) {
  pen.fillStyle = colour;
  if (radius < 2) { // too small for a shape to show, and a rectangle is much faster
    pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    return;
  }
  pen.beginPath();
  if (corners === 0) pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (let i = 0; i < corners; i++) {
    const angle = ((2 * i + 1) * Math.PI) / corners;
    pen.lineTo(x + 1.3 * radius * Math.sin(angle), y + 1.3 * radius * Math.cos(angle));
  }
  pen.fill();
}

/**
 * @param {Pen} pen
 * @param {Spot} corner
 * @param {Spot} opposite
 */
function drawBrush(pen, corner, opposite) {
  pen.beginPath();
  pen.rect(corner.x, corner.y, opposite.x - corner.x, opposite.y - corner.y);
  Object.assign(pen, { fillStyle: colours.brush, strokeStyle: colours.accent, lineWidth: 1 });
  pen.fill();
  pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {Spot} foot
 * @param {Spot} tip
 */
function drawArrow(pen, foot, tip) {
  const angle = Math.atan2(tip.y - foot.y, tip.x - foot.x);
  const barb = (/** @type {number} */ turn) => ({ x: tip.x - 10 * Math.cos(angle + turn), y: tip.y - 10 * Math.sin(angle + turn) });
  line(pen, [foot, tip], colours.ray, 2);
  line(pen, [barb(-0.45), tip, barb(0.45)], colours.ray, 2);
}
