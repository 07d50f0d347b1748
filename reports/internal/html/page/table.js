// The table of the kept points, a page at a time, so that its cost does not grow with the front.

const rowsPerPage = 20;

class PointTable {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    this.table = /** @type {HTMLTableElement} */ (byId("points"));
    this.body = this.table.tBodies[0];
    /** @type {number[]} */
    this.points = [];
    this.page = 0;
    /** @type {typeof riskFigures} */
    this.risks = [];

    this.body.addEventListener("keydown", (event) => view.step(event, this.points, rowsPerPage));
    byId("previous").addEventListener("click", () => this.turnTo(this.page - 1));
    byId("next").addEventListener("click", () => this.turnTo(this.page + 1));
    view.listen((changes) => {
      if (changes.has("case")) this.drawHead();
      const reordered = changes.has("filter") || changes.has("order");
      if (reordered) this.points = view.sorted();
      this.markOrder();
      this.turnTo(reordered ? 0 : Math.floor(this.points.indexOf(view.chosen) / rowsPerPage));
    });
  }

  /** Returns the columns that can be sorted by. */
  columns() {
    const { objectives } = this.view.front;
    /** @type {{key: SortKey, text: string, bestIsHigh: boolean, meaning?: string}[]} */
    const columns = [
      { key: "id", text: capitalise(report.one), bestIsHigh: false },
      ...objectives.map((o, key) => ({ key, text: heading(o), bestIsHigh: o.max })),
    ];
    if (objectives.length > 1) columns.push({ key: "match", text: "Match", bestIsHigh: true });
    return [...columns, ...this.risks];
  }

  drawHead() {
    this.risks = riskColumns(this.view.front);
    byId("table-card").style.setProperty("--rows", String(Math.min(rowsPerPage, this.view.front.points.length)));
    const cells = this.columns().map(({ key, text, meaning }) => {
      const button = element("button", { type: "button", id: `sort-${key}`, title: `Sort by ${meaning ?? "this"}` }, text);
      button.addEventListener("click", () => this.view.sortBy(key));
      return element("th", { scope: "col", class: "number" }, button);
    });
    this.table.tHead?.replaceChildren(element("tr", {}, ...cells, element("th", { scope: "col" }, "In brief")));
  }

  markOrder() {
    const { order } = this.view;
    for (const { key, bestIsHigh } of this.columns()) {
      const direction = bestIsHigh === order.reversed ? "ascending" : "descending";
      byId(`sort-${key}`).parentElement?.setAttribute("aria-sort", key === order.key ? direction : "none");
    }
  }

  /** @param {number} page */
  turnTo(page) {
    const last = Math.ceil(this.points.length / rowsPerPage) - 1;
    this.page = Math.max(0, Math.min(last, page));
    const first = this.page * rowsPerPage;
    const shown = this.points.slice(first, first + rowsPerPage);
    // The table is one stop for the Tab key; the arrow keys move within it.
    const stop = shown.includes(this.view.chosen) ? this.view.chosen : shown[0];
    const focused = this.body.contains(document.activeElement);
    this.body.replaceChildren(...shown.map((point) => this.row(point, point === stop)));
    if (focused) this.body.querySelectorAll("button")[shown.indexOf(stop)]?.focus();

    byId("nothing").hidden = shown.length > 0;
    byId("pager").hidden = last < 1;
    byId("rows").textContent = `${formatNumber(first + 1)} to ${formatNumber(first + shown.length)} of ${formatNumber(this.points.length)}`;
    enable("previous", this.page > 0);
    enable("next", this.page < last);
  }

  /**
   * @param {number} i
   * @param {boolean} isTabStop
   */
  row(i, isTabStop) {
    const { front, chosen, scores } = this.view;
    const point = front.points[i];
    const button = element("button", { type: "button", class: "link", tabindex: isTabStop ? "0" : "-1", "aria-label": pointName(point) }, String(point.id));
    const numbers = front.objectives.map((_, k) => front.text(i, k));
    if (numbers.length > 1) numbers.push(formatPercent(1 - scores[i], 1));
    numbers.push(...this.risks.map(({ key }) => formatShare(riskOf(point, key))));
    const row = element(
      "tr", { "aria-current": String(i === chosen) },
      element("th", { scope: "row", class: "number" }, button),
      ...numbers.map((text) => element("td", { class: "number" }, text)),
      element("td", { class: "brief", title: point.summary ?? "" }, ...tags(point), point.summary ?? ""),
    );
    row.addEventListener("click", () => this.view.choose(i));
    return row;
  }
}

/** @param {Point} point */
function tags({ reason, proven }) {
  return [
    ...(reason ? [element("span", { class: "tag" }, reason)] : []),
    ...(!proven ? [element("span", { class: "tag warning" }, "not proven")] : []),
  ];
}
