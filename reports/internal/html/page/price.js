// The price slider: which point is best once one objective has a price, and what that point changes.

/** @param {View} view */
function setUpPrice(view) {
  const [slider, typed] = [field("price"), field("price-typed")];
  slider.addEventListener("input", () => view.charge(slider.valueAsNumber));
  typed.addEventListener("input", () => typed.valueAsNumber >= 0 && view.charge(typed.valueAsNumber));
  typed.addEventListener("change", () => (typed.value = String(view.price)));
  for (const [id, direction] of /** @type {const} */ ([["price-down", -1], ["price-up", 1]])) {
    byId(id).addEventListener("click", () => {
      const step = neighbourStep(view, direction);
      if (step) view.charge(priceWithin(step));
    });
  }
  view.listen((changes) => {
    const { ladder } = view.front.data;
    byId("price-card").hidden = !ladder;
    if (ladder && changes.has("case")) showLadder(view.front, ladder);
    if (ladder && (changes.has("price") || changes.has("filter"))) showPrice(view, ladder);
  });
}

/**
 * Returns the next step below or above the price.
 * @param {View} view
 * @param {-1 | 1} direction
 */
function neighbourStep({ front, price }, direction) {
  const steps = front.data.ladder?.steps ?? [];
  const place = front.stepAt(price);
  if (place >= 0) return steps[place + direction];
  const above = (/** @type {Step} */ step) => step.from > price;
  return direction > 0 ? steps.find(above) : steps.findLast((step) => !above(step));
}

/**
 * Returns a price near the foot of a step, with few digits.
 * @param {Step} step
 */
function priceWithin({ from: low, to: high = Infinity }) {
  for (let digits = 3; low > 0 && digits < 16; digits++) {
    const grain = 10 ** (Math.floor(Math.log10(low)) + 1 - digits);
    const price = Number(((Math.floor(low / grain + 1e-9) + 1) * grain).toPrecision(digits));
    if (price < high) return price;
  }
  return low;
}

/**
 * Fits the slider to a ladder, and draws the steps below it.
 * @param {Front} front
 * @param {Ladder} ladder
 */
function showLadder({ objectives, points }, ladder) {
  const reach = 1.1 * ladder.ceiling || 1; // so that the step at the ceiling has a width
  const power = 10 ** Math.floor(Math.log10(reach / 200));
  const grain = power * ([1, 2, 5].find((factor) => factor * power >= reach / 200) ?? 10);
  const most = Number((10 * grain * Math.ceil(reach / grain / 10)).toPrecision(6));
  Object.assign(field("price"), { max: String(most), step: String(Number(grain.toPrecision(1))) });

  const { name } = objectives[ladder.of];
  byId("price-title").textContent = /CO[2₂]/i.test(name) ? `Carbon price (${name})` : `Price of ${inSentence(name)}`;
  byId("price-unit").textContent = ladder.unit;
  byId("price-steps").replaceChildren(...ladder.steps.map(({ point, from, to }) => {
    const [left, right] = [from, to ?? Infinity].map((price) => Math.min(100, (100 * price) / most));
    const band = element("span", {}, right - left > 1.2 * String(points[point].id).length ? `${points[point].id}` : "");
    Object.assign(band.style, { left: `${left}%`, width: `${right - left}%` });
    return band;
  }));
  const beyond = ladder.steps.filter(({ from }) => from > most).length;
  const more = beyond > 0 ? ` Step up, or type a price, for the ${formatNumber(beyond)} beyond.` : "";
  const ends = ["0", `Each band is the best ${report.one} at its prices.${more}`, formatRough(most, ladder.unit)];
  byId("price-ends").replaceChildren(...ends.map((text) => element("span", {}, text)));
}

/**
 * Undoes the capital of a heading, unless its first word has others.
 * @param {string} name
 */
const inSentence = (name) => name.replace(/^\p{Lu}(?=\p{Ll}*( |$))/u, (letter) => letter.toLowerCase());

/**
 * @param {View} view
 * @param {Ladder} ladder
 */
function showPrice(view, ladder) {
  const { front, price, winner } = view;
  const place = front.stepAt(price);
  const at = formatRough(price, ladder.unit, 12);
  field("price").valueAsNumber = price;
  // Half-typed text, such as "1.", must stay as it is.
  if (field("price-typed").valueAsNumber !== price) field("price-typed").value = String(price);
  byId("price").setAttribute("aria-valuetext", at);
  [...byId("price-steps").children].forEach((band, i) => band.classList.toggle("current", i === place));
  enable("price-down", neighbourStep(view, -1) !== undefined);
  enable("price-up", neighbourStep(view, 1) !== undefined);
  if (place < 0) {
    byId("price-verdict").textContent = `At ${at}, no ${report.one} is best: the front goes on improving for ever.`;
    byId("price-changes").replaceChildren();
    return;
  }
  const step = ladder.steps[place];
  byId("price-verdict").replaceChildren(
    element("b", {}, `At ${at}, ${report.one} ${front.points[winner].id} is best.`),
    ` ${priceRange(step, ladder.unit)} ${priceEffect(view, ladder)}`,
    view.kept.includes(winner) ? "" : " It is outside your limits.",
  );
  const lists = front.today ? [changeList("Changes from today", step.fromToday)] : [];
  if (place > 0) {
    const below = front.points[ladder.steps[place - 1].point];
    lists.push(changeList(`Changes from ${report.one} ${below.id}, the step below`, step.changes));
  } else if (!front.today && front.points[winner].summary) {
    lists.push(changeList("Where the ladder starts", [front.points[winner].summary]));
  }
  byId("price-changes").replaceChildren(...lists);
}

/**
 * @param {Step} step
 * @param {string} unit
 */
function priceRange({ from: low, to: high }, unit) {
  if (high === undefined) return low > 0 ? `It wins from ${formatRough(low, unit, 5)} on.` : "It wins at any price.";
  return `It wins ${low > 0 ? `from ${formatRough(low, "", 5)}` : "up"} to ${formatRough(high, unit, 5)}.`;
}

/**
 * Compares the winner with today, or else with the ladder's first step.
 * @param {View} view
 * @param {Ladder} ladder
 */
function priceEffect({ front, price, winner }, ladder) {
  const base = front.today?.points[0] ?? front.points[ladder.steps[0].point];
  const axes = [ladder.in, ladder.of];
  const changes = axes.map((k) => difference(front.points[winner].values[k], base.values[k]));
  if (changes.every((change) => change === 0)) return "";
  const [counted, priced] = axes.map((k) => front.objectives[k]);
  const parts = [counted, priced].map(({ name, unit }, i) => {
    const size = `${formatRough(Math.abs(changes[i]), unit)} ${changes[i] > 0 ? "more" : "less"}`;
    return `${changes[i] === 0 ? "the same" : size} ${inSentence(name)}`;
  });
  const gains = [counted, priced].map(({ max }, i) => (max ? changes[i] : -changes[i]));
  const gain = gains[0] + (gains[1] * price) / ladder.scale;
  const size = `${formatRough(Math.abs(gain), counted.unit)} ${gain > 0 ? "better" : "worse"}`;
  const even = Math.abs(gain) <= 1e-12 * Math.abs(gains[0]);
  const sum = price > 0 ? `; with the price counted in, it is ${even ? "as good" : size}` : "";
  return `Against ${inSentence(pointName(base))} it has ${parts.join(" and ")}${sum}.`;
}

/**
 * @param {string} title
 * @param {string[]} [items]
 */
function changeList(title, items = ["none"]) {
  const list = element("ul", {}, ...items.map((text) => element("li", {}, text)));
  return element("div", {}, element("h4", {}, title), list);
}
