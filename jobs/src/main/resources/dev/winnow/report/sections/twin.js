(() => {
  const { colours } = Figure;

  /** Draws the counts of some values in equal bins, with a line at one place across or one count up. */
  function histogram(panel, { values, top, bins, x, y, across, up }, width, height) {
    const edges = d3.range(1, bins).map((bin) => bin * top / bins);
    const counts = d3.bin().domain([0, top]).thresholds(edges)(values.map((value) => Math.min(value, top)));
    const xScale = d3.scaleLinear().domain([0, top]);
    const yScale = d3.scaleLinear().domain([0, 1.15 * d3.max(counts, (bin) => bin.length)]);
    Figure.axes(panel, width, height, { x: { scale: xScale, label: x }, y: { scale: yScale, label: y } });
    for (const bin of counts) {
      Page.tip(Figure.box(panel, xScale(bin.x0), yScale(0), xScale(bin.x1), yScale(bin.length), colours.model, 0.7),
        () => `${Page.number(bin.x0, 3)} to ${Page.number(bin.x1, 3)}: ${bin.length}`);
    }
    const [[left, right], [bottom, high]] = [xScale.range(), yScale.range()];
    if (across) Figure.line(panel, xScale(across), bottom, xScale(across), high, colours.target, 2);
    if (up) Figure.line(panel, left, yScale(up), right, yScale(up), colours.target, 2);
  }

  Page.section({
    id: "twin",
    title: "Each member as the truth",
    short: "Twins",
    draw(view) {
      const analysis = Analysis.open(view);
      if (!analysis) return;
      const twins = Analysis.rows(analysis, "twins");
      const ranks = Analysis.rows(analysis, "twin-ranks").map((row) => row.rank);
      const { cutoff } = analysis.figures;
      const values = twins.map((row) => row.implausibility);
      const items = [{ values, top: 2 * cutoff, bins: 20, x: "implausibility", y: "truths", across: cutoff }];
      if (ranks.length) {
        const x = "share of the posterior below the truth";
        items.push({ values: ranks, top: 1, bins: 10, x, y: "parameters of truths", up: ranks.length / 10 });
      }
      Figure.panels(view, {
        name: "twins",
        items,
        caption: "Truths beyond the cutoff's line are lost; the last bar holds all that lie farther." +
          (ranks.length ? " The ranks of honest posteriors lie about the level line." : ""),
      }, histogram);
      Table.add(view.body, "twins", d3.sort(twins, (row) => -row.implausibility), [
        ["Member", "member"],
        ["Implausibility", "implausibility", (value) => Page.number(value, 3)],
        ["Verdict", (row) => (row.kept ? "kept" : "lost")],
        ["Space left", "fraction", Page.share],
      ], 10);
    },
  });
})();
