// Joins the parts. The controls come first: the charts read the options that they fill in.

if (fronts.length > 0) {
  const view = new View(fronts.find((front) => front.points.length > 0) ?? fronts[0]);
  setUpControls(view);
  setUpPrice(view);
  setUpSlider(view);
  setUpDetails(view);
  setUpDownload(view);
  new PointTable(view);
  new Scatter(view);
  new Parallel(view);
  view.open(view.front);
}
