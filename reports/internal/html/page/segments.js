// The segments of a front: what the limits leave of them, their lines in the scatter plot, and the
// slider that mixes the solutions at their ends.

/**
 * @typedef {object} Segment each array has an entry for each end
 * @property {string[][]} values exact decimals
 * @property {boolean[]} open whether the end is itself beaten
 * @property {number[][]} solutions each a list of places in the case's decisions
 * @property {string} [choice] the values of the integer variables, in words
 * @property {number} hue
 *
 * @typedef {{segment: number, low: number, high: number}} Part the shares of the way between which a segment is kept
 * @typedef {{segment: number, share: number}} Mix
 */

const hues = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933", "#882255", "#44aa99"];

/**
 * @param {Segment} segment
 * @param {number} share of the way from its first end to its second
 */
const valuesAt = ({ values: [from, to] }, share) => from.map((value, k) => (1 - share) * Number(value) + share * Number(to[k]));

/**
 * Returns the parts of a front's segments that lie within limits and mention a text.
 * @param {Front} front
 * @param {Span[]} limits
 * @param {string} search
 * @returns {Part[]}
 */
function keptParts({ data }, limits, search) {
  const wanted = search.trim().normalize().toLowerCase();
  const mentions = (/** @type {number} */ d) => data.names[data.decisions[d].name].toLowerCase().includes(wanted);
  return data.segments.flatMap(({ values, solutions }, segment) => {
    const part = { segment, low: 0, high: 1 };
    limits.forEach(({ low, high }, k) => {
      const [from, to] = values.map((end) => Number(end[k]));
      const [first, last] = (from < to ? [low, high] : [high, low]).map((limit) => (limit - from) / (to - from));
      if (from !== to) Object.assign(part, { low: Math.max(part.low, first), high: Math.min(part.high, last) });
      else if (from < low || from > high) part.high = 0;
    });
    return part.low < part.high && (!wanted || solutions.flat().some(mentions)) ? [part] : [];
  });
}

/**
 * Returns the best of the places where limits cut segments, if its score is below a given one.
 * @param {View} view
 * @param {number} least
 * @returns {Mix | null}
 */
function bestCut({ front, parts, shares }, least) {
  let best = null;
  for (const { segment, low, high } of parts) {
    for (const share of [low, high].filter((end) => end > 0 && end < 1)) {
      const score = valuesAt(front.data.segments[segment], share).reduce((sum, value, k) => {
        const span = front.spans[k];
        return sum + (shares[k] * (front.objectives[k].max ? span.high - value : value - span.low)) / (span.high - span.low);
      }, 0);
      if (score < least - 1e-12) [best, least] = [{ segment, share }, score];
    }
  }
  return best;
}

/**
 * @param {Segment[]} segments
 * @returns {Part[]}
 */
const wholeParts = (segments) => segments.map((_, segment) => ({ segment, low: 0, high: 1 }));

/** @param {number} count */
const countSegments = (count) => `${formatNumber(count)} ${count === 1 ? "segment" : "segments"}`;

/**
 * @param {Scatter} scatter
 * @param {Mix} mix
 */
function spotOfMix({ view, axes, scales }, { segment, share }) {
  const values = valuesAt(view.front.data.segments[segment], share);
  const [x, y] = axes.map(({ objective }, i) => scales[i].pixel(values[objective]));
  return { x, y };
}

/**
 * Draws parts of segments as lines, with a hollow mark at each open end.
 * @param {Pen} pen
 * @param {Part[]} parts
 * @param {(mix: Mix) => Spot} spot
 * @param {Segment[]} segments
 * @param {(segment: Segment) => string} colour
 */
function drawParts(pen, parts, spot, segments, colour) {
  for (const { segment, low, high } of parts) {
    line(pen, [low, high].map((share) => spot({ segment, share })), colour(segments[segment]), 2.5);
  }
  for (const { segment, low, high } of parts) {
    [low, high].forEach((share, end) => {
      if (share !== end || !segments[segment].open[end]) return;
      const { x, y } = spot({ segment, share });
      pen.beginPath();
      pen.arc(x, y, parts.length > 200 ? 2.5 : 4.5, 0, 2 * Math.PI);
      Object.assign(pen, { fillStyle: "#fff", strokeStyle: colour(segments[segment]), lineWidth: 1.5 }).fill();
      pen.stroke();
    });
  }
}

/**
 * Returns the kept place on a segment that is nearest a spot, if that is within reach of a finger.
 * @param {Scatter} scatter
 * @param {Spot} at
 * @returns {Mix | undefined}
 */
function mixAt(scatter, at) {
  const mixes = scatter.view.parts.map(({ segment, low, high }) => {
    const [a, b] = [0, 1].map((share) => spotOfMix(scatter, { segment, share }));
    const share = ((at.x - a.x) * (b.x - a.x) + (at.y - a.y) * (b.y - a.y)) / ((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
    return { segment, share: Math.max(low, Math.min(high, share || 0)) };
  });
  return mixes[nearest([...mixes.keys()], (i) => {
    const { x, y } = spotOfMix(scatter, mixes[i]);
    return Math.hypot(x - at.x, y - at.y);
  })];
}

/** @param {View} view */
function setUpSlider(view) {
  const place = () => view.parts.findIndex(({ segment }) => segment === view.mix?.segment);
  byId("mix").addEventListener("input", () => {
    if (view.mix) view.slide({ segment: view.mix.segment, share: field("mix").valueAsNumber / 100 });
  });
  for (const [id, step] of /** @type {const} */ ([["mix-previous", -1], ["mix-next", 1]])) {
    byId(id).addEventListener("click", () => {
      const part = view.parts[place() + step];
      if (part) view.slide({ segment: part.segment, share: (part.low + part.high) / 2 });
    });
  }
  view.listen((changes) => {
    if (!changes.has("mix")) return;
    byId("mix-card").hidden = !view.mix;
    enable("mix-previous", place() > 0);
    enable("mix-next", place() + 1 < view.parts.length);
    if (view.mix) showMix(view.front, view.mix);
  });
}

/**
 * Returns each decision's amounts at a segment's ends, by the place of its name.
 * @param {Case} data
 * @param {Segment} segment
 */
function amountsAtEnds({ decisions }, { solutions }) {
  /** @type {Map<number, number[]>} */
  const amounts = new Map();
  solutions.forEach((solution, end) => {
    for (const { name, number } of solution.map((d) => decisions[d])) {
      amounts.set(name, Object.assign(amounts.get(name) ?? [0, 0], { [end]: Number(number) }));
    }
  });
  return amounts;
}

/**
 * @param {Front} front
 * @param {Mix} mix
 */
function showMix({ data, objectives }, { segment: place, share }) {
  const segment = data.segments[place];
  const way = `${formatPercent(share, 1)} of the way`;
  byId("mix-title").textContent = `Slide along segment ${place + 1} of ${data.segments.length}`;
  byId("mix-choice").textContent = segment.choice ? `Choice ${segment.choice}` : "";
  field("mix").valueAsNumber = 100 * share;
  byId("mix").setAttribute("aria-valuetext", way);
  byId("mix-open").textContent = segment.open[share] ? `This very end is beaten by a ${report.one} of another choice.` : "";

  const row = (/** @type {string} */ name, /** @type {number[]} */ [from, to], className = "") => {
    // Enough digits to show a step of the slider, and no more than the ends need.
    const digits = from === to ? 0 : Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / Math.abs(to - from)));
    const [first, here, last] = [from, from + share * (to - from), to].map((value) => formatRough(value, "", 4 + digits));
    return factRow(name, [first, element("b", {}, here), last], className);
  };
  const changing = (/** @type {[number, number[]]} */ [, [from, to]]) => Number(from !== to);
  const decisions = [...amountsAtEnds(data, segment)].sort((a, b) => changing(b) - changing(a) || a[0] - b[0]);
  byId("mix-facts").replaceChildren(factTable(["", "From", capitalise(way), "To"], [
    ...objectives.map((o, k) => row(heading(o), segment.values.map((end) => Number(end[k])), "objective")),
    ...decisions.map(([name, ends]) => row(data.names[name], ends)),
  ]));
}
