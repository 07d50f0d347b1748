// The panel with the chosen point's values and decisions, alone or beside the pinned point's.

/** @typedef {{front: Front, point: number}} Shown */

/** A longer summary only repeats the decisions, and would push the values out of sight. */
const longestSummary = 200;

/** @param {View} view */
function setUpDetails(view) {
  byId("pin").addEventListener("click", () => view.togglePin());
  byId("pin-today").addEventListener("click", () => {
    view.pinToday();
    byId("pin").focus(); // this button is about to go
  });
  byId("solution").addEventListener("change", () => showDetails(view));
  view.listen((changes) => {
    if (!changes.has("choice")) return;
    const solutions = view.front.points[view.chosen]?.solutions ?? [];
    byId("solution-label").hidden = solutions.length < 2;
    byId("solution").replaceChildren(...solutions.map((_, i) => element("option", { value: String(i) }, `${i + 1} of ${solutions.length}`)));
    showDetails(view);
  });
}

/** @param {View} view */
function showDetails({ front, chosen, pinned }) {
  byId("pin").textContent = pinned ? "Stop comparing" : "Compare with…";
  byId("pin").hidden = !pinned && (chosen < 0 || (fronts.length === 1 && front.points.length === 1));
  byId("pin-today").hidden = !front.today || pinned !== null || chosen < 0;
  if (chosen < 0) {
    byId("chosen").textContent = `No ${report.one}`;
    byId("description").replaceChildren(hint("None is within your limits."));
    byId("facts").replaceChildren();
    return;
  }
  const point = front.points[chosen];
  const shown = { front, point: chosen };
  const solution = Number(field("solution").value);
  if (pinned && (pinned.front !== front || pinned.point !== chosen)) {
    byId("chosen").textContent = "Side by side";
    byId("description").replaceChildren(hint(`Choose any other ${report.one} to change the right column.`));
    byId("facts").replaceChildren(compareValues(pinned, shown), ...riskFacts([pinned, shown], columnNames(pinned, shown)), ...compareDecisions(pinned, shown, solution));
    return;
  }
  byId("chosen").textContent = pointName(point);
  byId("description").replaceChildren(
    ...(pinned ? [element("p", { class: "notice" }, `Now choose a second ${report.one}${fronts.length > 1 ? ", in this case or another" : ""}.`)] : []),
    element("p", {}, ...tags(point)),
    element("p", {}, point.summary && point.summary.length <= longestSummary ? point.summary : ""),
  );
  const decisions = [...decisionsOf(shown, solution)].map(([name, text]) => factRow(name, [text]));
  byId("facts").replaceChildren(
    factTable(["Objective", "Value"], front.objectives.map((o, k) => factRow(heading(o), [valueWithMeter(shown, k)]))),
    ...(front.points.length > 1 ? [hint(`A full bar is the best value among the ${report.many}, an empty one the worst.`)] : []),
    ...riskFacts([shown], ["Range"]),
    ...(decisions.length > 0 ? [factTable(["Decision", "Choice"], decisions)] : []),
    ...(front.points.length > 1 && front.objectives.length > 1 ? explain(point) : []),
  );
}

/** @param {string} text */
const hint = (text) => element("p", { class: "hint" }, text);

/** @param {Point} point */
function explain({ support, partition, proven }) {
  const sentences = [support, partition].flatMap((name) => (name && name in classes ? [`${capitalise(name)}: ${classes[name].meaning}.`] : []));
  if (!proven) sentences.push("Not proven: one that was not found may beat it.");
  return sentences.map(hint);
}

/**
 * @param {string[]} headings
 * @param {HTMLElement[]} rows
 */
function factTable(headings, rows) {
  const head = element("tr", {}, ...headings.map((text, i) => element("th", { scope: "col", class: i > 0 ? "number" : "" }, text)));
  const body = element("tbody", {});
  for (const row of rows) body.append(row);
  return element("table", {}, element("thead", {}, head), body);
}

/**
 * @param {string} name
 * @param {(Node | string)[]} values
 */
function factRow(name, values, className = "") {
  const cells = values.map((value) => element("td", { class: "number" }, value));
  return element("tr", { class: className }, element("th", { scope: "row" }, name), ...cells);
}

/**
 * @param {Shown} shown
 * @param {number} k
 */
function valueWithMeter({ front, point }, k) {
  const bar = element("div", {});
  bar.style.width = `${100 * (1 - front.normalised[k][point])}%`;
  return element("div", {}, element("b", {}, front.text(point, k)), ...(front.points.length > 1 ? [element("div", { class: "meter" }, bar)] : []));
}

/**
 * Returns the texts of a solution's decisions by name.
 * @param {Shown} shown
 * @param {number} solution
 */
function decisionsOf({ front, point }, solution) {
  const { names, decisions } = front.data;
  return new Map(front.points[point].solutions[solution].map((d) => [names[decisions[d].name], decisions[d].text]));
}

/**
 * @param {Shown} a
 * @param {Shown} b
 */
function columnNames(a, b) {
  const oneCase = a.front.data.name === b.front.data.name;
  return [a, b].map(({ front, point }) => pointName(front.points[point]) + (oneCase ? "" : ` of ${front.data.name}`));
}

/**
 * @param {Shown} a
 * @param {Shown} b
 */
function compareValues(a, b) {
  const rows = b.front.objectives.map((objective, k) => {
    const place = a.front.placeOf(objective);
    if (place < 0) return factRow(heading(objective), ["–", b.front.text(b.point, k)]);
    const places = Math.max(objective.places, a.front.objectives[place].places);
    const change = describeChange(a.front.points[a.point].values[place], b.front.points[b.point].values[k], objective.max, places);
    return factRow(heading(objective), [a.front.text(a.point, place), element("div", {}, b.front.text(b.point, k), change)]);
  });
  return factTable(["Objective", ...columnNames(a, b)], rows);
}

/**
 * A percentage is given only between positive values, where it means what a reader expects.
 * @param {string} from
 * @param {string} to
 * @param {boolean} moreIsBetter
 * @param {number} places
 */
function describeChange(from, to, moreIsBetter, places) {
  const change = difference(to, from);
  if (change === 0) return element("small", {}, "the same");
  const verdict = change > 0 === moreIsBetter ? "better" : "worse";
  const share = Math.abs(change) / Number(from);
  const telling = Number(from) > 0 && Number(to) > 0 && share >= 0.0005 && (change > 0 || share < 0.9995);
  const percent = telling ? ` (${formatPercent(share, 1)})` : "";
  return element("small", { class: verdict }, `${formatNumber(Math.abs(change), places)} ${change > 0 ? "more" : "less"}${percent}: ${verdict}`);
}

/**
 * Returns the decisions in which two points differ, and then those that they share.
 * @param {Shown} a
 * @param {Shown} b
 * @param {number} solution of b
 */
function compareDecisions(a, b, solution) {
  const [left, right] = [decisionsOf(a, 0), decisionsOf(b, solution)];
  const names = [...new Set([...b.front.data.names, ...left.keys()])].filter((name) => left.has(name) || right.has(name));
  const differing = names.filter((name) => left.get(name) !== right.get(name));
  const shared = names.filter((name) => left.get(name) === right.get(name));
  return [
    factTable(["Where they differ", ...columnNames(a, b)], differing.map((name) => factRow(name, [left.get(name) ?? "–", right.get(name) ?? "–"], "differs"))),
    factTable(["What they share", "Both"], shared.map((name) => factRow(name, [left.get(name) ?? ""]))),
  ].filter((table) => table.tBodies[0].rows.length > 0);
}
