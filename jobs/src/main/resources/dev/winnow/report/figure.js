/* exported Figure */

/** Figures, with their axes, keys and downloads. Styles are attributes, so a saved SVG stands alone. */
const Figure = (() => {
  // Okabe and Ito's colours, which people with any common colour blindness can tell apart.
  const colours = {
    model: "#0072b2", target: "#e69f00", miss: "#d55e00", ink: "#1c2430", faint: "#c3cad4", none: "#e9ecf0",
  };
  const CHARACTER = 6.8;

  const clip = (text, width) => {
    const most = Math.max(3, Math.floor(width / CHARACTER));
    return text.length > most ? `${text.slice(0, most - 1)}…` : text;
  };

  function text(parent, words, x, y, anchor = "start", width = Infinity) {
    const element = parent.append("text").attr("x", x).attr("y", y).attr("text-anchor", anchor)
      .attr("fill", colours.ink).text(clip(words, width));
    if (clip(words, width) !== words) element.append("title").text(words);
    return element;
  }

  /** Gives text a white edge, so that it can be read over marks. */
  const haloed = (words) => words.attr("font-size", 10).attr("stroke", "#fff").attr("stroke-width", 3)
    .attr("stroke-linejoin", "round").attr("paint-order", "stroke").attr("pointer-events", "none");

  const source = (svg) => new Blob([new XMLSerializer().serializeToString(svg.node())], { type: "image/svg+xml" });

  function savePng(svg, name) {
    const image = new Image();
    image.onload = () => {
      const canvas = document.createElement("canvas");
      canvas.width = 3 * image.width;
      canvas.height = 3 * image.height;
      canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
      URL.revokeObjectURL(image.src);
      canvas.toBlob((blob) => Page.download(name, blob));
    };
    image.src = URL.createObjectURL(source(svg));
  }

  /** Adds a figure and returns its SVG. */
  function add(parent, name, width, height, caption) {
    const figure = parent.append("figure").attr("data-name", name);
    const svg = figure.append("div").attr("class", "plot").append("svg")
      .attr("width", width).attr("height", height).attr("viewBox", [0, 0, width, height])
      .attr("font-family", "sans-serif").attr("font-size", 11).attr("role", "img").attr("aria-label", caption);
    svg.append("rect").attr("width", width).attr("height", height).attr("fill", "#fff");
    const below = figure.append("figcaption");
    below.append("span").text(caption);
    const file = Page.wave ? `${name}-wave-${Page.wave}` : name;
    below.append("button").text("SVG").on("click", () => Page.download(`${file}.svg`, source(svg)));
    below.append("button").text("PNG").on("click", () => savePng(svg, `${file}.png`));
    return svg;
  }

  /** Adds a figure with a panel for each item, in as many columns as fit, under a key. */
  function panels(view, { name, caption, items, least = 300, height = 210, key = [] }, draw) {
    const across = Math.max(1, Math.floor(view.width / least));
    const columns = Math.min(across, items.length);
    const width = Math.min(view.width / columns, 2.4 * least);
    const whole = Math.max(width * columns, Math.min(view.width, 640));
    const top = layKey(key, whole).height;
    const svg = add(view.body, name, whole, top + height * Math.ceil(items.length / columns), caption);
    drawKey(svg, key, whole);
    items.forEach((item, i) => {
      const at = `translate(${(i % columns) * width},${top + Math.floor(i / columns) * height})`;
      draw(svg.append("g").attr("class", "panel").attr("transform", at).datum(item), item, width, height);
    });
  }

  function layKey(entries, width) {
    let [x, y] = [4, 10];
    const places = entries.map((entry) => {
      const size = 34 + 6 * entry.label.length;
      if (x + size > width && x > 4) [x, y] = [4, y + 18];
      x += size;
      return [x - size, y];
    });
    return { places, height: entries.length ? y + 14 : 0 };
  }

  /** An entry has a `label`, a `colour` and a `mark`: dot, ring, line or, by default, a patch. */
  function drawKey(svg, entries, width) {
    layKey(entries, width).places.forEach(([x, y], i) => {
      const { label, colour, mark, opacity = 1 } = entries[i];
      if (mark === "dot" || mark === "ring") {
        svg.append("circle").attr("cx", x + 7).attr("cy", y).attr("r", 3.5)
          .attr("fill", mark === "dot" ? colour : "#fff").attr("stroke", colour);
      } else {
        const thick = mark === "line" ? 2 : 10;
        svg.append("rect").attr("x", x).attr("y", y - thick / 2).attr("width", 14).attr("height", thick)
          .attr("fill", colour).attr("fill-opacity", opacity);
      }
      text(svg, label, x + 19, y + 4);
    });
  }

  /** Draws a colour scale's bar, 44 high. */
  function colourBar(svg, x, y, width, scale, title, format = Page.number) {
    const domain = scale.domain();
    const along = d3.scaleLinear([domain[0], domain[domain.length - 1]], [0, width]);
    const bar = svg.append("g").attr("transform", `translate(${x},${y})`);
    text(bar, title, 0, 10, "start", width + 30);
    bar.selectAll("rect").data(d3.range(0, width, 2)).join("rect").attr("x", (at) => at).attr("y", 16)
      .attr("width", 2.5).attr("height", 10).attr("fill", (at) => scale(along.invert(at + 1)));
    bar.append("g").attr("transform", "translate(0,26)")
      .call(d3.axisBottom(along).ticks(Math.max(2, width / 70)).tickSize(3).tickFormat((value) => format(value)))
      .select(".domain").remove();
  }

  /** Returns about so many round values of a scale, which D3 does not give for a short log axis. */
  function ticks(scale, count) {
    if (!scale.base) return scale.ticks(scale.ticks(count).length < 2 ? count + 2 : count);
    const [low, high] = d3.extent(scale.domain());
    const decades = d3.range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1);
    const within = (steps) => d3.cross(decades, steps, (e, m) => Number(`${m}e${e}`))
      .filter((value) => value >= low * 0.9999 && value <= high * 1.0001);
    const fitting = [[1, 2, 5], [1, 3], [1]].map(within).find((values) => values.length <= count + 1);
    if (!fitting) return within([1]).filter((value, i, all) => i % Math.ceil(all.length / count) === 0);
    return fitting.length >= 2 ? fitting : d3.ticks(low, high, count);
  }

  function axis(make, scale, count, { format, values }) {
    const drawn = make(scale).tickSize(4).tickSizeOuter(0);
    if (!format && scale.domain()[0] instanceof Date) {
      const usual = scale.tickFormat();
      return drawn.ticks(count).tickFormat((date) => usual(date).replace(/^([A-Z][a-z]{2})[a-z]+$/, "$1"));
    }
    return drawn.tickValues(values || ticks(scale, count)).tickFormat(format || ((value) => Page.number(value, 8)));
  }

  /**
   * Draws a panel's axes, and sets the ranges of the scales. Each of `x` and `y` has a `scale`, a
   * `label`, and perhaps a `format` and the `values` to mark.
   */
  function axes(panel, width, height, { title, x, y }) {
    y.scale.range([height - 42, title ? 24 : 8]);
    const vertical = axis(d3.axisLeft, y.scale, Math.max(3, height / 50), y);
    const left = 28 + 6.3 * d3.max([2, ...vertical.tickValues().map((value) => vertical.tickFormat()(value).length)]);
    x.scale.range([left, width - 16]);
    const [bottom, top] = y.scale.range();
    panel.append("g").attr("transform", `translate(${left},0)`).call(vertical)
      .selectAll(".tick line").clone().attr("x2", width - 16 - left).attr("stroke", colours.none);
    panel.append("g").attr("transform", `translate(0,${bottom})`)
      .call(axis(d3.axisBottom, x.scale, Math.max(2, Math.floor((width - left) / 75)), x));
    const start = Math.max(20, Math.min(left, width - 8 - CHARACTER * (title || "").length));
    if (title) text(panel, title, start, 15, "start", width - start).attr("font-weight", "bold");
    text(panel, x.label, (left + width - 16) / 2, bottom + 31, "middle", width - left);
    text(panel, y.label, -(bottom + top) / 2, 12, "middle", height).attr("transform", "rotate(-90)");
  }

  /** Returns a scale with a little room round the values. */
  function linear(values) {
    const [low = 0, high = 1] = d3.extent(values);
    const room = (high - low || Math.abs(high) || 1) * 0.05;
    return d3.scaleLinear().domain([low - room, high + room]);
  }

  const isDiscrete = (one) => one.integer || one.choices.length > 0;

  /** A discrete value takes the half on each side of it. */
  function parameterScale(one) {
    const half = isDiscrete(one) ? 0.5 : 0;
    return (one.log ? d3.scaleLog() : d3.scaleLinear()).domain([one.min - half, one.max + half]);
  }

  /** Returns the `values` and `format` of an axis that marks only what a discrete parameter can be. */
  function parameterMarks(one, scale, count = 5) {
    if (!isDiscrete(one)) return {};
    const [low, high] = scale.domain();
    const all = one.choices.length || high - low <= count
      ? d3.range(Math.ceil(low), Math.floor(high) + 1) : ticks(scale, count).filter(Number.isInteger);
    return { values: all, format: (value) => clip(Page.value(one, value, 8), 76) };
  }

  function waveAxis() {
    const count = Page.waves.length;
    const values = d3.ticks(1, count, Math.min(count, 6)).filter(Number.isInteger);
    return { scale: d3.scaleLinear().domain([0.4, count + 0.6]), label: "wave", values: count > 1 ? values : [1] };
  }

  function line(parent, x1, y1, x2, y2, colour, width = 1) {
    return parent.append("line").attr("x1", x1).attr("y1", y1).attr("x2", x2).attr("y2", y2)
      .attr("stroke", colour).attr("stroke-width", width);
  }

  /** Draws the rectangle between two corners, at least a hair wide. */
  function box(parent, x1, y1, x2, y2, colour, opacity = 1) {
    return parent.append("rect").attr("x", Math.min(x1, x2)).attr("y", Math.min(y1, y2))
      .attr("width", Math.max(1, Math.abs(x2 - x1))).attr("height", Math.max(1, Math.abs(y2 - y1)))
      .attr("fill", colour).attr("fill-opacity", opacity);
  }

  /** Draws one wave's range, middle 90% and median, darker if it is the chosen wave. */
  function spread(panel, x, y, row, describe) {
    const half = Math.min(14, 0.32 * (x(2) - x(1)));
    const at = x(row.wave);
    const mark = panel.append("g").attr("class", "spread").datum(row);
    line(mark, at, y(row.min), at, y(row.max), colours.model);
    box(mark, at - half, y(row.q05), at + half, y(row.q95), row.wave === Page.wave ? colours.model : "#8cc0de");
    line(mark, at - half, y(row.q50), at + half, y(row.q50), colours.ink, 1.5);
    const shown = (value) => Page.precise(value, row.max - row.min);
    Page.tip(mark, () => `${describe}, wave ${row.wave}\nmedian ${shown(row.q50)}\n` +
      `90%: ${shown(row.q05)} to ${shown(row.q95)}\nall: ${shown(row.min)} to ${shown(row.max)}`);
  }

  const spreadKey = [
    { label: "middle 90%", colour: colours.model },
    { label: "median", colour: colours.ink, mark: "line" },
  ];

  return {
    colours, add, panels, axes, axis, ticks, colourBar, text, haloed, line, box,
    linear, isDiscrete, parameterScale, parameterMarks, waveAxis, spread, spreadKey,
  };
})();
