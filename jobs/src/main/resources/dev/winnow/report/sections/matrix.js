(() => {
  const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const [MISSING, STEPS] = [4095, 4000];
  const [OPENING, MOST] = [9, 12];
  const [LEFT, TOP, GAP] = [58, 70, 8];
  const { colours } = Figure;

  const decode = (text, value) => d3.range(text.length / 2).map((c) => {
    const code = 64 * DIGITS.indexOf(text[2 * c]) + DIGITS.indexOf(text[2 * c + 1]);
    return code === MISSING ? null : value(code);
  });

  function cells(panel, bins) {
    const least = decode(panel.implausibility, (code) => code / 100);
    return decode(panel.share, (code) => panel.peak * (code / STEPS) ** 2).map((share, c) => ({
      x: panel.x, y: panel.y, i: c % bins, j: Math.floor(c / bins), share, least: least[c],
    }));
  }

  /** Returns the parameters to draw, in the study's order, with boxes to tick if there are many. */
  function choose(view, held) {
    const wanted = view.state.chosen || new Set(held.slice(0, OPENING));
    const chosen = [...Page.parameters.keys()].filter((name) => wanted.has(name) && held.includes(name));
    if (Page.parameters.size > 4) {
      const labels = Page.controls(view.body).classed("choices", true).selectAll("label").data(held).join("label");
      labels.append("input").attr("type", "checkbox").property("checked", (name) => wanted.has(name))
        .property("disabled", (name) => !wanted.has(name) && chosen.length >= MOST)
        .on("change", (event, name) => {
          view.state.chosen = new Set(event.target.checked ? [...chosen, name] : chosen.filter((one) => one !== name));
          view.redraw();
        });
      labels.append("span").text((name) => ` ${name}`);
    }
    if (held.length < Page.parameters.size) {
      Page.note(view.body,
        `To stay small, this file holds the ${held.length} most constrained parameters for this wave.`);
    }
    return chosen;
  }

  function describe(cell, bins) {
    const span = (name, bin) => {
      const one = Page.parameters.get(name);
      const scale = Figure.parameterScale(one);
      if (Figure.isDiscrete(one) && one.max - one.min < bins) {
        return `${name}: ${Page.value(one, Math.round(scale.invert((bin + 0.5) / bins)), 8)}`;
      }
      const [from, to] = [bin, bin + 1].map((edge) => scale.invert(edge / bins));
      return `${name}: ${Page.precise(from, to - from)} to ${Page.precise(to, to - from)}`;
    };
    const least = cell.least === null ? "no point was tried" : `${cell.least}${cell.least === 40 ? " or more" : ""}`;
    return [
      span(cell.x, cell.i),
      ...(cell.x === cell.y ? [] : [span(cell.y, cell.j)]),
      cell.share === null ? "the constraints forbid this" : `NROY share: ${Page.share(cell.share)}`,
      `least implausibility: ${least}`,
    ].join("\n");
  }

  const scaleOf = (name, range) => Figure.parameterScale(Page.parameters.get(name)).range(range);
  const defaultOf = (name) => {
    const one = Page.parameters.get(name);
    return one.default_value !== null && one.default_value >= one.min && one.default_value <= one.max
      ? one.default_value : null;
  };

  function pair(panel, all, size, bins, fill) {
    const step = size / bins;
    Page.tip(panel.append("g").attr("shape-rendering", "crispEdges").selectAll("rect").data(all).join("rect")
      .attr("x", (cell) => cell.i * step).attr("y", (cell) => size - (cell.j + 1) * step)
      .attr("width", step).attr("height", step).attr("fill", fill), (cell) => describe(cell, bins));
    const [x, y] = [all[0].x, all[0].y];
    if (size >= 130 && panel.classed("least")) {
      Figure.haloed(Figure.text(panel, `${x} →`, size - 4, size - 5, "end", size - 16));
      Figure.haloed(Figure.text(panel, `${y} →`, -4, 12, "end", size - 16)).attr("transform", "rotate(-90)");
    }
    if (defaultOf(x) !== null && defaultOf(y) !== null) {
      panel.append("circle").attr("class", "default").attr("r", 3.5).attr("pointer-events", "none")
        .attr("cx", scaleOf(x, [0, size])(defaultOf(x))).attr("cy", scaleOf(y, [size, 0])(defaultOf(y)))
        .attr("fill", "#fff").attr("stroke", colours.ink).attr("stroke-width", 1.5);
    }
  }

  function marginal(panel, all, size, bins) {
    const name = all[0].x;
    const height = d3.scaleLinear([0, d3.max(all, (cell) => cell.share) || 1], [0, size - 32]);
    Page.tip(panel.selectAll("rect").data(all).join("rect").attr("fill", colours.model)
      .attr("x", (cell) => cell.i * size / bins).attr("width", size / bins - 0.5)
      .attr("y", (cell) => size - height(cell.share || 0)).attr("height", (cell) => height(cell.share || 0)),
    (cell) => describe(cell, bins));
    Figure.text(panel, name, size / 2, 13, "middle", size + 4).attr("font-weight", "bold");
    const scale = [Page.units("parameters", name), Page.parameters.get(name).log ? "log" : ""];
    Figure.text(panel, scale.filter(Boolean).join(", "), size / 2, 26, "middle", size).attr("font-size", 10);
    if (defaultOf(name) !== null) {
      const at = scaleOf(name, [0, size])(defaultOf(name));
      Figure.line(panel, at, 30, at, size, colours.ink).attr("class", "default").attr("stroke-dasharray", "3 2");
    }
  }

  /** Both triangles have the later parameter across, so the upper one's axes serve for both. */
  function axes(grid, names, size) {
    const [pitch, count] = [size + GAP, Math.max(2, Math.floor(size / 32))];
    const end = names.length * pitch - GAP;
    // A label at the far end would meet the next panel's first.
    const values = (scale) => Figure.ticks(scale, count).filter((value) => size - scale(value) > 4);
    const draw = (make, name, range, at) => {
      const scale = scaleOf(name, range);
      const marks = { values: values(scale), ...Figure.parameterMarks(Page.parameters.get(name), scale, count) };
      return grid.append("g").attr("transform", `translate(${at})`)
        .call(Figure.axis(make, scale, count, marks)).attr("font-size", 9);
    };
    names.forEach((name, p) => {
      const across = draw(d3.axisTop, name, [0, size], [p * pitch, -2]);
      across.selectAll("text").attr("text-anchor", "start").attr("transform", "translate(8,-5) rotate(-60)");
      if (p + 1 < names.length) draw(d3.axisRight, name, [size, 0], [end + 2, p * pitch]);
    });
  }

  Page.section({
    id: "matrix",
    title: "The implausibility matrix",
    short: "Matrix",
    draw(view) {
      const { bins } = view.data;
      const [wave, held] = [Page.waves[Page.wave - 1], view.data.waves[Page.wave - 1]];
      const names = choose(view, held.parameters);
      if (names.length === 0) return;
      const panels = held.panels.filter((one) => names.includes(one.x) && names.includes(one.y));
      const size = Math.max(66, Math.min(230, (view.width - LEFT) / names.length - GAP));
      const side = names.length * (size + GAP);
      const width = Math.max(side + LEFT, Math.min(view.width, 560));
      const top = names.length > 1 ? TOP + 36 : 44;
      const svg = Figure.add(view.body, "matrix", width, side + top,
        `After wave ${wave.wave}. ${names.length > 1
          ? "Above the diagonal: the share of each cell that is not ruled out, as the other parameters vary; grey is " +
            "none. Below: the least implausibility found there. A lower panel has the same axes as its mirror above. " +
            "On the diagonal: the" : "The"} share not ruled out along each parameter.` +
        `${names.some((name) => defaultOf(name) !== null) ? " Rings and dashes mark the defaults." : ""}`);

      const peak = d3.max(panels.filter((one) => one.x !== one.y), (one) => one.peak) || 1;
      const share = d3.scaleSequentialSqrt([0, peak], d3.interpolateViridis);
      const least =
        d3.scaleDiverging([0, wave.cutoff, 2 * wave.cutoff], (t) => d3.interpolateRdBu(0.95 - 0.9 * t)).clamp(true);
      if (names.length > 1) {
        const bar = Math.min(300, width / 2 - 40);
        Figure.colourBar(svg, 8, 0, bar, least, `Least implausibility (cutoff ${wave.cutoff})`);
        Figure.colourBar(svg, width - bar - 30, 0, bar, share, "NROY share", Page.share);
      }
      const grid = svg.append("g").attr("transform", `translate(4,${top})`);
      const place = (kind, column, row) => {
        const panel = grid.append("g").attr("class", kind)
          .attr("transform", `translate(${column * (size + GAP)},${row * (size + GAP)})`);
        panel.append("path").attr("d", `M0,0H${size}V${size}H0Z`).attr("fill", "none").attr("stroke", colours.faint);
        return panel;
      };
      for (const one of panels) {
        const [x, y, all] = [names.indexOf(one.x), names.indexOf(one.y), cells(one, bins)];
        if (x === y) {
          marginal(place("marginal", x, y), all, size, bins);
        } else {
          pair(place("share", x, y), all, size, bins,
            (cell) => (cell.share === null ? "#fff" : cell.share === 0 ? colours.none : share(cell.share)));
          pair(place("least", y, x), all, size, bins, (cell) => (cell.least === null ? "#999" : least(cell.least)));
        }
      }
      axes(grid, names, size);
    },
  });
})();
