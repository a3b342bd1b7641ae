Page.section({
  id: "answer",
  title: "The answer",
  short: "Answer",
  draw({ body, data }) {
    body.append("p").attr("class", "headline").text(data.headline);
    const list = body.append("dl");
    for (const part of data.parts) {
      list.append("dt").classed("doubtful", part.doubtful).text(part.question);
      list.append("dd").text(part.sentences.join(" "));
    }
    if (data.parameters.length === 0) return;
    const of = (row) => Page.parameters.get(row.parameter);
    const precise = (value, row) => Page.precise(value, row.high - row.low);
    const hasDefaults = Page.data.parameters.some((one) => one.default_value !== null);
    Table.add(body, "parameters", data.parameters, [
      ["Parameter", (row) => Page.label("parameters", row.parameter)],
      ["Range", (row) => of(row).choices.join(", ") || `${Page.number(of(row).min, 8)} to ` +
        `${Page.number(of(row).max, 8)}${of(row).integer ? ", whole" : ""}${of(row).log ? ", log" : ""}`],
      ...(hasDefaults
        ? [["Default", (row) => Table.parameterCell(of(row), of(row).default_value), Table.numberOrText]] : []),
      ["Left: 5th percentile", "low", precise],
      ["95th", "high", precise],
      ["Spread kept", "width", (width) => `${Page.number(100 * width, 2)}%`],
      ["Constrained chiefly by", (row) => (row.width < 0.8 ? row.metrics.join(", ") : "")],
    ]);
  },
});
