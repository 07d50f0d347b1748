// The form around the views: the case, the scatter plot's options, limits, weights and the search.

/** @param {View} view */
function setUpControls(view) {
  byId("case-label").hidden = byId("overlay-label").hidden = fronts.length < 2;
  fillSelect("case", fronts.map(({ data }, i) => [String(i), data.status === "complete" ? data.name : `${data.name} (${data.status})`]), "0");
  field("case").value = String(fronts.indexOf(view.front));
  byId("case").addEventListener("change", () => view.open(fronts[Number(field("case").value)]));
  byId("search").addEventListener("input", () => view.find(field("search").value));
  byId("clear").addEventListener("click", () => view.clear());
  byId("beating").addEventListener("click", () => view.keepBeating());
  byId("best-point").addEventListener("click", () => (view.bestMix ? view.slide(view.bestMix) : view.choose(view.best)));
  view.listen((changes) => {
    if (changes.has("case")) {
      showCase(view.front);
      fillOptions(view.front);
      for (const story of document.querySelectorAll(".story")) {
        story.toggleAttribute("hidden", fronts[Number(story.getAttribute("data-case"))] !== view.front);
      }
      objectiveRows().replaceChildren(...view.front.objectives.map((_, k) => objectiveRow(view, k)));
      for (const part of document.querySelectorAll(".weight")) part.toggleAttribute("hidden", view.front.objectives.length < 2);
    }
    if (changes.has("filter") || changes.has("weights")) showSettings(view);
  });
}

const objectiveRows = () => /** @type {HTMLTableElement} */ (byId("controls")).tBodies[0];

/**
 * Gives a select new options, and keeps its choice if that is still among them.
 * @param {string} id
 * @param {string[][]} options each a value and a text
 * @param {string} fallback
 */
function fillSelect(id, options, fallback) {
  const before = field(id).value;
  byId(id).replaceChildren(...options.map(([value, text]) => element("option", { value }, text)));
  field(id).value = before !== "" && options.some(([value]) => value === before) ? before : fallback;
}

/**
 * Shows a case's text, and only those parts of the page that have a use for its front.
 * @param {Front} front
 */
function showCase({ data, points, objectives }) {
  const notices = points.length === 0 && data.notices.length === 0 ? [`This case has no ${report.many}.`] : data.notices;
  byId("case-notices").replaceChildren(...notices.map((text) => element("p", { class: "notice" }, text)));
  byId("case-findings").hidden = data.findings.length === 0;
  byId("case-findings").lastElementChild?.replaceChildren(...data.findings.map((text) => element("li", {}, text)));
  byId("explorer").hidden = fronts.length === 1 && points.length === 0 && data.notices.length === 0;
  for (const id of ["workspace", "actions", "count"]) byId(id).hidden = points.length === 0;
  byId("beating").hidden = points.length < 2 || !points.some((point) => point.beats);
  byId("views").hidden = points.length === 1;
  byId("workspace").classList.toggle("single", points.length === 1);
  byId("scatter-title").textContent = objectives.length < 2 ? "The ranking" : "The trade-off";
  byId("parallel-card").hidden = objectives.length < 2 || data.segments.length > 0;
  byId("across-label").hidden = byId("up-label").hidden = byId("colour-label").hidden = objectives.length < 2;
  // Today, the price line and segments need the whole width.
  const roomy = data.today !== undefined || data.ladder !== undefined || data.segments.length > 0;
  byId("charts").classList.toggle("roomy", roomy);
  byId("charts").classList.toggle("paired", !roomy && (objectives.length === 2 || objectives.length === 3));
}

/** @param {Front} front */
function fillOptions({ data, objectives, points }) {
  const axes = objectives.map(({ name }, k) => [String(k), name]);
  fillSelect("across", axes, String(data.ladder?.in ?? 0));
  fillSelect("up", axes, String(data.ladder?.of ?? Math.min(1, axes.length - 1)));
  const classified = points.some((point) => point.support);
  const colourings = [
    ...(data.segments.length > 0 ? [["choice", "Choice"]] : []),
    ...(data.today ? [["today", "Against today"]] : []),
    ...(classified ? [["support", `Kind of ${report.one}`]] : []),
    ...(points.some((point) => point.partition) ? [["partition", "Poly or mono"]] : []),
    ["match", "Match"],
    ...axes,
  ];
  if (axes.length < 2 || points.length === 0) fillSelect("colour", [], "");
  else fillSelect("colour", colourings, axes.length > 2 && !data.today ? "2" : colourings[0][0]);
}

/**
 * @param {View} view
 * @param {number} k
 */
function objectiveRow(view, k) {
  const objective = view.front.objectives[k];
  const [best, worst] = view.front.points.length > 0 ? ends(view.front, k) : ["", ""];
  const limitField = (/** @type {"low" | "high"} */ side, /** @type {string} */ words) => {
    const placeholder = objective.max === (side === "high") ? best : worst;
    const input = element("input", { type: "number", step: "any", id: `${side}-${k}`, placeholder, "aria-label": `${objective.name} ${words}` });
    input.addEventListener("input", () => {
      view.limit(k, { ...view.limits[k], [side]: Number.isNaN(input.valueAsNumber) ? noLimit()[side] : input.valueAsNumber });
    });
    return element("td", {}, input);
  };
  const slider = element("input", { type: "range", id: `weight-${k}`, step: "5", "aria-label": `How much ${objective.name} matters` });
  slider.addEventListener("input", () => view.weigh(k, slider.valueAsNumber));
  return element(
    "tr", {},
    element("th", { scope: "row" }, heading(objective)),
    limitField("low", "at least"),
    limitField("high", "at most"),
    element("td", { class: "weight slider" }, slider),
    element("td", { class: "weight share number", id: `share-${k}` }),
  );
}

/** @param {View} view */
function showSettings(view) {
  const { front, kept, best, shares } = view;
  view.limits.forEach((limit, k) => {
    for (const side of /** @type {const} */ (["low", "high"])) {
      const input = field(`${side}-${k}`);
      // Half-typed text, such as "1." or "-", must stay as it is.
      if (Number.isFinite(limit[side]) ? input.valueAsNumber !== limit[side] : input.value !== "") {
        input.value = Number.isFinite(limit[side]) ? String(limit[side]) : "";
      }
    }
    field(`weight-${k}`).valueAsNumber = view.weights[k];
    byId(`weight-${k}`).setAttribute("aria-valuetext", formatPercent(shares[k]));
    byId(`share-${k}`).textContent = formatPercent(shares[k]);
  });
  if (field("search").value !== view.search) field("search").value = view.search;
  byId("best-point").textContent = best < 0 ? "none" : pointName(front.points[best]);
  if (view.bestMix) byId("best-point").textContent = `where your limit cuts segment ${view.bestMix.segment + 1}`;
  byId("count").textContent = (view.filtered ? `${formatNumber(kept.length)} of ` : "") + countPoints(front.points.length);
  const { segments } = front.data;
  if (segments.length > 0) byId("count").append(` and ${view.filtered ? `${formatNumber(view.parts.length)} of ` : ""}${countSegments(segments.length)}`);
  byId("nothing").textContent = view.parts.length > 0
    ? `No ${report.one} of the table is within your limits, but part of a segment is: the slider shows it.`
    : `No ${report.one} is within your limits. Widen them, or choose “Show all”.`;
  enable("clear", view.filtered);
  enable("download", kept.length + view.parts.length > 0);
}
