Page.section({
  id: "runs",
  title: "The best runs",
  short: "Runs",
  draw({ body, data }) {
    const runs = d3.sort(
      Page.rows(data).filter((run) => run.wave <= Page.wave && run.worst_error !== null),
      (run) => -run.judged, (run) => run.missing, (run) => run.worst_error).slice(0, 100);
    Page.note(body, `Real runs up to wave ${Page.wave}, by their worst |value − target| / error, with no emulator ` +
      "between. Runs that were judged on more metrics come first.");
    Table.add(body, "runs", runs, [
      ["Wave", "wave", Table.whole],
      ["Member", "member"],
      ["Worst error", "worst_error", d3.format(".2f")],
      ["In", Page.name],
      ...Page.data.parameters.map((one, p) =>
        [Page.label("parameters", one.name), (run) => Table.parameterCell(one, run.parameters[p]), Table.numberOrText]),
    ], 10);
  },
});
