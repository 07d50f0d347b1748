// The kept points as a file, in the columns of front.csv and the order of the table.

/** A model with more decisions gets them in one column. */
const mostDecisionColumns = 250;

/**
 * Makes a text one field, with an apostrophe before it if a spreadsheet would run it as a formula.
 * @param {string} text
 */
function csvText(text) {
  if (/^\s*[=+\-@]/.test(text)) text = `'${text}`;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Returns the headings of the decisions' columns, and a function that gives a solution's fields.
 * @param {Case} data
 * @returns {[string[], (solution: number[]) => string[]]}
 */
function decisionColumns({ names, decisions }) {
  if (names.length > mostDecisionColumns) {
    const texts = decisions.map((d) => `${names[d.name]} = ${d.number ?? d.text}`);
    return [["Decisions"], (solution) => [csvText(solution.map((d) => texts[d]).join("; "))]];
  }
  const values = decisions.map((d) => d.number ?? csvText(d.text));
  return [names, (solution) => {
    const fields = names.map(() => "");
    for (const d of solution) fields[decisions[d].name] = values[d];
    return fields;
  }];
}

/**
 * Returns the headings of the risk's columns, and a function that gives a point's fields.
 * @param {Front} front
 * @returns {[string[], (point: Point) => (string | number)[]]}
 */
function riskFields({ points, objectives }) {
  /** @type {[string, (risk: Risk, point: Point) => string | number | undefined][]} */
  const columns = [];
  objectives.forEach(({ name, unit }, k) => {
    for (const key of /** @type {const} */ (["low", "median", "high", "regret"])) {
      columns.push([heading({ name: `${name} ${key}`, unit }), (risk) => risk[key][k]]);
    }
  });
  columns.push(["Largest regret", (_, point) => point.gap ?? 0], ["On front", (risk) => risk.on_front]);
  columns.push(["Holds", (risk) => risk.holds], ["Share that beats today", (risk) => risk.beats_today]);
  for (const key of /** @type {const} */ (["low", "median", "high"])) {
    columns.push([`Payback ${key}`, ({ payback }) => payback && (payback[key] ?? "never")]);
  }
  const filled = columns.filter(([, field]) => points.some((point) => point.risk && field(point.risk, point) !== undefined));
  return [filled.map(([name]) => name), (point) => filled.map(([, field]) => (point.risk && field(point.risk, point)) ?? "")];
}

/** @param {View} view */
function selectionAsCSV(view) {
  const { data, points, objectives } = view.front;
  const known = /** @type {const} */ (["support", "partition"]).filter((key) => points.some((point) => point[key]));
  const [names, decisionFields] = decisionColumns(data);
  const [riskNames, risks] = riskFields(view.front);
  const head = ["Case", capitalise(report.one), ...objectives.map(heading), ...known.map(capitalise)];
  head.push(...(data.today ? ["Beats today"] : []), "Proven", "Highlight", "In brief", ...names, ...riskNames);
  const rows = view.sorted().map((i) => {
    const point = points[i];
    const beats = data.today ? [point.beats ? "yes" : "no"] : [];
    /** @type {(string | undefined)[]} */
    const words = [...known.map((key) => point[key]), ...beats];
    words.push(point.proven ? "yes" : "no", point.reason, point.summary);
    return [csvText(data.name), point.id, ...point.values, ...words.map((text) => csvText(text ?? "")), ...decisionFields(point.solutions[0]), ...risks(point)];
  });
  const text = [head.map(csvText), ...rows].map((row) => `${row.join(",")}\n`).join("");
  // Excel garbles UTF-8 without a byte-order mark.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

/** @param {View} view */
function setUpDownload(view) {
  let address = "";
  byId("download").addEventListener("click", () => {
    if (view.kept.length === 0) return;
    URL.revokeObjectURL(address);
    address = URL.createObjectURL(new Blob([selectionAsCSV(view)], { type: "text/csv" }));
    element("a", { href: address, download: "selection.csv" }).click();
  });
}
