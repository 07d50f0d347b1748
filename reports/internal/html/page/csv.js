// The kept points as a file, in the columns of front.csv and the order of the table. The ends
// of kept segments that are no points follow them.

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
 * @returns {[string[], (solution: Case["decisions"]) => string[]]}
 */
function decisionColumns({ names }) {
  if (names.length > mostDecisionColumns) {
    return [["Decisions"], (solution) => [csvText(solution.map((d) => `${names[d.name]} = ${d.number ?? d.text}`).join("; "))]];
  }
  return [names, (solution) => {
    const fields = names.map(() => "");
    for (const d of solution) fields[d.name] = d.number ?? csvText(d.text);
    return fields;
  }];
}

/**
 * Returns the ends of the kept parts of segments, each with the number of its segment.
 * @param {View} view
 */
function keptEnds({ parts, front: { data } }) {
  const written = (/** @type {number} */ value) => String(Number(value.toPrecision(15)));
  return parts.flatMap(({ segment: place, low, high }) => [low, high].map((share) => {
    const segment = data.segments[place];
    const mixed = () => [...amountsAtEnds(data, segment)].map(([name, [from, to]]) => (
      { name, text: "", number: written(from + share * (to - from)) }));
    return {
      id: place + 1,
      open: segment.open[share] ?? false,
      values: segment.values[share] ?? valuesAt(segment, share).map(written),
      solution: segment.solutions[share]?.map((d) => data.decisions[d]) ?? mixed(),
    };
  }));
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
  const ends = keptEnds(view);
  /** @type {Map<string, typeof ends>} */
  const endsAt = new Map();
  for (const end of ends) endsAt.set(end.values.join(), [...(endsAt.get(end.values.join()) ?? []), end]);
  const [segmented, anyOpen] = [data.segments.length > 0, ends.some(({ open }) => open)];
  const only = (/** @type {unknown} */ wanted, /** @type {string} */ text) => (wanted ? [text] : []);
  head.push(...only(segmented, "End of segment"), ...only(data.today, "Beats today"), "Proven", "Highlight", "In brief");
  head.push(...names, ...riskNames, ...only(anyOpen, "Open end (itself beaten)"));
  const rows = view.sorted().map((i) => {
    const point = points[i];
    const endOf = (endsAt.get(point.values.join()) ?? []).map(({ id }) => id).join(" and ");
    endsAt.delete(point.values.join());
    /** @type {(string | undefined)[]} */
    const words = [...known.map((key) => point[key]), ...only(segmented, endOf), ...only(data.today, point.beats ? "yes" : "no")];
    words.push(point.proven ? "yes" : "no", point.reason, point.summary);
    const decided = decisionFields(point.solutions[0].map((d) => data.decisions[d]));
    return [csvText(data.name), point.id, ...point.values, ...words.map((text) => csvText(text ?? "")), ...decided, ...risks(point), ...only(anyOpen, "no")];
  });
  for (const { id, open, values, solution } of [...endsAt.values()].flat()) {
    const words = [...known.map(() => ""), id, ...only(data.today, ""), open ? "" : "yes", "", ""];
    rows.push([csvText(data.name), "", ...values, ...words, ...decisionFields(solution), ...riskNames.map(() => ""), ...only(anyOpen, open ? "yes" : "no")]);
  }
  const text = [head.map(csvText), ...rows].map((row) => `${row.join(",")}\n`).join("");
  // Excel garbles UTF-8 without a byte-order mark.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

/** @param {View} view */
function setUpDownload(view) {
  let address = "";
  byId("download").addEventListener("click", () => {
    if (view.kept.length + view.parts.length === 0) return;
    URL.revokeObjectURL(address);
    address = URL.createObjectURL(new Blob([selectionAsCSV(view)], { type: "text/csv" }));
    element("a", { href: address, download: "selection.csv" }).click();
  });
}
