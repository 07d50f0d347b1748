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

/** @param {View} view */
function selectionAsCSV(view) {
  const { data, points, objectives } = view.front;
  const known = /** @type {const} */ (["support", "partition"]).filter((key) => points.some((point) => point[key]));
  const [names, decisionFields] = decisionColumns(data);
  const head = ["Case", capitalise(report.one), ...objectives.map(heading), ...known.map(capitalise)];
  head.push(...(data.today ? ["Beats today"] : []), "Proven", "Highlight", "In brief", ...names);
  const rows = view.sorted().map((i) => {
    const point = points[i];
    const beats = data.today ? [point.beats ? "yes" : "no"] : [];
    /** @type {(string | undefined)[]} */
    const words = [...known.map((key) => point[key]), ...beats];
    words.push(point.proven ? "yes" : "no", point.reason, point.summary);
    return [csvText(data.name), point.id, ...point.values, ...words.map((text) => csvText(text ?? "")), ...decisionFields(point.solutions[0])];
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
