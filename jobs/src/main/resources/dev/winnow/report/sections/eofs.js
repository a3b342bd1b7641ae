(() => {
  const { colours } = Figure;
  const title = (field) => `${[field.metric, field.basis].filter(Boolean).join("/")} at ${field.set}`;

  function spectrum(panel, modes, width, height) {
    const x = { scale: d3.scaleLinear().domain([0.4, modes.length + 0.6]), label: "mode" };
    x.values = modes.length > 1 ? d3.ticks(1, modes.length, Math.min(modes.length, 10)).filter(Number.isInteger) : [1];
    const y = d3.scaleLinear().domain([0, 1]);
    Figure.axes(panel, width, height, { x, y: { scale: y, label: "share of the variance", format: Page.share } });
    const sums = d3.cumsum(modes, (mode) => mode.variance_fraction);
    modes.forEach((mode, m) => {
      const bar = Figure.box(panel, x.scale(m + 0.7), y(0), x.scale(m + 1.3), y(mode.variance_fraction), colours.model);
      Page.tip(bar.attr("class", "mode").datum(mode),
        () => `mode ${m + 1}: ${Page.share(mode.variance_fraction)}\nup to it: ${Page.share(sums[m])}`);
    });
    const points = Array.from(sums, (sum, m) => [x.scale(m + 1), y(sum)]);
    panel.append("path").attr("d", d3.line()(points)).attr("fill", "none").attr("stroke", colours.ink);
    panel.selectAll("circle").data(points).join("circle").attr("r", 2.5).attr("transform", (at) => `translate(${at})`);
  }

  function diverging(places, value) {
    const reach = d3.quantile(places, 0.99, (place) => Math.abs(value(place))) || 1;
    return d3.scaleQuantize([-reach, reach], d3.range(21).map((step) => d3.interpolateRdBu(1 - step / 20)));
  }

  /** Returns, for each of some positions, the edges of a cell that reaches half-way to its neighbours. */
  function cells(positions) {
    const sorted = d3.sort(new Set(positions));
    const half = (i, j) => (sorted[i] + (sorted[j] ?? sorted[i])) / 2;
    return new Map(sorted.map((at, i) => [at, [half(i, i - 1), half(i, i + 1)]]));
  }

  /** Draws zonal means against latitude and level. */
  function section(panel, field, mode, width, height) {
    const value = (place) => place[2 + mode.index];
    const scale = diverging(field.places, value);
    const [lats, levels] = [0, 1].map((axis) => field.places.map((place) => place[axis]));
    const x = { scale: d3.scaleLinear().domain(d3.extent(lats)), label: "latitude (°N)" };
    const y = Envelope.along(field.axis.replace("latitude-", ""), levels);
    Figure.colourBar(panel, 16, 2, Math.min(320, width - 40), scale, mode.title);
    const plot = panel.append("g").attr("transform", "translate(0,40)");
    Figure.axes(plot, width, height - 40, { x, y });
    const [columns, rows] = [cells(lats), cells(levels)];
    for (const place of field.places) {
      const [[west, east], [low, high]] = [columns.get(place[0]), rows.get(place[1])];
      const cell = Figure.box(plot, x.scale(west), y.at(low), x.scale(east), y.at(high), scale(value(place)));
      Page.tip(cell.attr("class", "section").attr("shape-rendering", "crispEdges").datum(place),
        () => `${Page.number(place[0])}°N, ${y.word(place[1])}\n${value(place)}`);
    }
  }

  /** Many places are a grid, and are drawn as cells that reach their neighbours; a few are dots. */
  function map(panel, field, mode, width, height) {
    const value = (place) => place[2 + mode.index];
    const scale = diverging(field.places, value);
    const { project, under, over } = Chart.add(panel, width, height, field.places, { title: mode.title, scale });
    const points = field.places.map((place) => project(place));
    const mesh = d3.Delaunay.from(points);
    if (points.length > 200) {
      const gap = (i, j) => Math.hypot(points[i][0] - points[j][0], points[i][1] - points[j][1]);
      const sizes = d3.range(0, points.length, Math.ceil(points.length / 200))
        .map((i) => d3.max(d3.sort(Array.from(mesh.neighbors(i), (j) => gap(i, j))).slice(0, 3)));
      const side = 1.1 * d3.median(sizes) + 0.2;
      for (const [colour, own] of d3.group(points.keys(), (i) => scale(value(field.places[i])))) {
        under.append("path").attr("fill", "none").attr("stroke", colour)
          .attr("stroke-width", side).attr("stroke-linecap", "square")
          .attr("d", own.map((i) => `M${points[i].map((at) => at.toFixed(1))}h0`).join(""));
      }
    } else {
      over.selectAll("circle").data(field.places).join("circle").attr("r", 5).attr("stroke", colours.ink)
        .attr("transform", (place) => `translate(${project(place)})`).attr("fill", (place) => scale(value(place)));
    }
    Page.tip(Figure.box(panel, 0, 50, width, height, "#fff", 0), (datum, event) => {
      const [x, y] = d3.pointer(event);
      const i = mesh.find(x, y);
      const place = field.places[i];
      return Math.hypot(points[i][0] - x, points[i][1] - y) > 12 ? "" : `${Chart.place(...place)}\n${value(place)}`;
    });
  }

  function curve(panel, field, mode, width, height) {
    const places = d3.sort(field.places, (place) => place[0]);
    const axis = Envelope.along(field.axis, places.map((place) => place[0]));
    const value =
      { scale: Figure.linear([0, ...places.map((place) => place[1 + mode.index])]),
        label: "change for a unit of score" };
    Figure.axes(panel, width, height,
      { title: mode.title, ...(axis.upright ? { x: value, y: axis } : { x: axis, y: value }) });
    const points = places.map((place) => [axis.at(place[0]), value.scale(place[1 + mode.index])]);
    panel.append("path").attr("fill", "none").attr("stroke", colours.model)
      .attr("d", d3.line().digits(1)(axis.upright ? points.map((point) => point.reverse()) : points));
  }

  Page.section({
    id: "eofs",
    title: "EOFs",
    short: "EOFs",
    draw(view) {
      const { fields, modes } = view.data[Page.wave - 1];
      if (fields.length === 0) {
        Page.note(view.body, `Wave ${Page.wave} has none.`);
        return;
      }
      const chosen = Page.choice(view, Page.controls(view.body), "Field", fields.map(title));
      const field = fields.find((one) => title(one) === chosen);
      const own = Page.rows(modes).filter((mode) => mode.metric === field.metric && mode.site === field.basis);
      const draw = field.axis === "map" ? map : field.axis.startsWith("latitude-") ? section : curve;
      Figure.panels(view, {
        name: "eof-patterns",
        items: own.slice(0, field.places[0].length - (draw === curve ? 1 : 2))
          .map((mode, index) =>
            ({ index, title: `EOF ${index + 1}: ${Page.share(mode.variance_fraction)} of the variance` })),
        height: draw === curve ? 230 : 380,
        caption: `The leading patterns of ${chosen}: the change at each place for a unit of the score` +
          `${field.averaged ? ", averaged over the records that share the place" : ""}.`,
      }, (panel, mode, width, height) => draw(panel, field, mode, width, height));
      Figure.panels(view, {
        name: "eof-spectrum",
        items: [own],
        least: 200,
        key: [{ label: "each mode", colour: colours.model }, { label: "up to it", colour: colours.ink, mark: "line" }],
        caption: "The ensemble's variance in the modes that are kept.",
      }, spectrum);
    },
  });
})();
