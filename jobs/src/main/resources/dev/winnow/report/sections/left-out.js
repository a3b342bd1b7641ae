Page.section({
  id: "left-out",
  title: "What was left out",
  short: "Left out",
  draw({ body, data }) {
    const [wave, reason] = [["Wave", "wave", Table.whole], ["Reason", "reason"]];
    const tables = [
      ["Members that failed", "members", [wave, ["Member", "member"], reason]],
      ["Records", "records",
        [wave, ["Metric", "metric"], ["Used", "used", Table.whole], ["Left out", "count", Table.whole], reason]],
      ["Outputs with no emulator", "outputs", [wave, ["Output", Page.name], reason]],
      ["Warnings about the inputs", "warnings", [wave, ["Warning", "warning"]]],
    ].filter(([, name]) => data[name].rows.length > 0);
    if (tables.length === 0) body.append("p").text("Nothing: every member, record and output was used.");
    for (const [title, name, columns] of tables) {
      body.append("h3").text(title);
      Table.add(body, `left-out-${name}`, Page.rows(data[name]), columns, 10);
    }
  },
});
