package dev.winnow.cli;

import dev.winnow.base.Text;
import dev.winnow.metric.OutputId;
import dev.winnow.report.Figures;
import dev.winnow.sensitivity.IndexTables;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.AnalysisTable;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The short summary that ends an analysis. */
final class AnalysisText {
  private static final int MAX_ROWS = 12;

  private final Session session;
  private final Summary.Analysis analysis;
  private final Page page = new Page();

  private AnalysisText(Session session, Summary.Analysis analysis) {
    this.session = session;
    this.analysis = analysis;
  }

  static String of(Session session, Summary.Analysis analysis) {
    AnalysisText text = new AnalysisText(session, analysis);
    text.page.paragraph(
        Text.format("Study %s: %s", session.study().name(), Figures.title(analysis)));
    text.page.table("In brief", Figures.of(analysis));
    switch (analysis.kind()) {
      case "calibrate" -> text.parameters();
      case "sensitivity" -> text.screening();
      case "sites" -> text.array();
      case "twin" -> text.ranks();
      default -> text.skill();
    }
    analysis.cautions().forEach(caution -> text.page.paragraph("Take care. " + caution));
    return text.page.toString();
  }

  private List<Object[]> rows(String table) {
    return analysis.tables().containsKey(table)
        ? AnalysisTable.of(session, analysis, table).read().rows()
        : List.of();
  }

  private void parameters() {
    List<Object[]> marginals = rows("marginals");
    List<Object[]> best = rows("optimum");
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "Parameter",
            "Prior, 5% to 95%",
            "Posterior",
            "Median",
            "sd",
            best.isEmpty() ? "" : "Optimum"));
    for (int p = 0; 2 * p < marginals.size(); p++) {
      Object[] prior = marginals.get(2 * p);
      Object[] own = marginals.get(2 * p + 1);
      double sd = (double) own[3];
      int digits =
          (int) Math.max(3, Math.min(8, 2 + Math.ceil(Math.log10(Math.abs((double) own[5]) / sd))));
      rows.add(
          List.of(
              (String) own[0],
              number(prior[4], 3) + " to " + number(prior[6], 3),
              number(own[4], digits) + " to " + number(own[6], digits),
              number(own[5], digits),
              number(sd, 2),
              best.isEmpty()
                  ? ""
                  : number(
                      best.get(0)[session.study().space().names().indexOf((String) own[0])],
                      digits)));
    }
    if (!marginals.isEmpty()) {
      page.table("The parameters", rows);
    }
    choices();
    discrepancies();
    forecasts();
  }

  private void discrepancies() {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("Metric", "5% to 95%", "Median")));
    for (Object[] row : rows("discrepancies")) {
      rows.add(
          List.of(
              (String) row[0], number(row[3], 3) + " to " + number(row[5], 3), number(row[4], 3)));
    }
    if (rows.size() > 1) {
      table("Learnt discrepancies (to match more tightly, state the upper end)", rows);
    }
  }

  private void ranks() {
    Map<String, int[]> counts = new LinkedHashMap<>();
    for (Object[] row : rows("twin-ranks")) {
      double rank = (double) row[row.length - 1];
      counts
          .computeIfAbsent((String) row[1], name -> new int[3])[
          rank < 0.05 ? 0 : rank > 0.95 ? 2 : 1]++;
    }
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("Parameter", "Below", "Inside", "Above")));
    counts.forEach((name, own) -> rows.add(List.of(name, "" + own[0], "" + own[1], "" + own[2])));
    if (rows.size() > 1) {
      table("Where the truth lies, against its 90% interval", rows);
    }
  }

  private void forecasts() {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("Output", "5% to 95%", "Mean", "sd")));
    for (Object[] row : rows("fit")) {
      if (Double.isNaN((double) row[4])) {
        rows.add(
            List.of(
                new OutputId((String) row[0], (String) row[1], (String) row[2]).toString(),
                number(row[8], 4) + " to " + number(row[10], 4),
                number(row[6], 4),
                number(row[7], 2)));
      }
    }
    if (rows.size() > 1) {
      table("Outputs with no target", rows);
    }
  }

  private void choices() {
    Map<List<String>, List<String>> shares = new LinkedHashMap<>();
    for (Object[] row : rows("posterior-choices")) {
      shares
          .computeIfAbsent(List.of((String) row[0], (String) row[2]), key -> new ArrayList<>(key))
          .add(Page.percent((double) row[3]));
    }
    if (!shares.isEmpty()) {
      List<List<String>> rows = new ArrayList<>(shares.values());
      rows.add(0, List.of("Parameter", "Choice", "Prior", "Posterior"));
      page.table("The choices", rows);
    }
  }

  /** Lists each metric's parameters that matter anywhere, the weightiest first. */
  private void screening() {
    Map<String, List<Object[]>> byMetric = new LinkedHashMap<>();
    rows("screening")
        .forEach(
            row -> byMetric.computeIfAbsent((String) row[0], metric -> new ArrayList<>()).add(row));
    List<List<String>> rows = new ArrayList<>();
    byMetric.forEach(
        (metric, own) -> {
          List<String> notable =
              own.stream()
                  .filter(row -> (long) row[4] > 0)
                  .sorted(Comparator.comparingDouble(row -> -(double) row[5]))
                  .limit(5)
                  .map(
                      row ->
                          Text.format("%s %.2f", row[1], row[5])
                              + ((long) row[3] > 1 ? Text.format(" (%,d)", row[4]) : ""))
                  .toList();
          long outputs = (long) own.get(0)[3];
          rows.add(
              List.of(
                  metric + (outputs > 1 ? Text.format(" (%,d)", outputs) : ""),
                  notable.isEmpty() ? "none" : String.join(", ", notable)));
        });
    table(
        "The mean "
            + IndexTables.lead(analysis.method())
            + " index, where it reaches 0.05 (in so many outputs)",
        rows);
  }

  private void skill() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("Metric", "", "Outputs", "A run's RMSE", "5% to 95%", "Targets in the 95% band"));
    rows("evaluation-skill").stream()
        .sorted(Comparator.comparingLong(row -> -(long) row[1]))
        .forEach(
            row ->
                rows.add(
                    List.of(
                        (String) row[0],
                        (long) row[1] == 1 ? "held out" : "fitted",
                        Text.format("%,d", row[2]),
                        number(row[4], 3),
                        number(row[3], 3) + " to " + number(row[5], 3),
                        Page.percent((double) row[6]))));
    table("The fit", rows);
  }

  private void array() {
    List<List<String>> simulators =
        new ArrayList<>(List.of(List.of("Simulator", "Correlation", "Bias", "RMSE")));
    rows("site-simulators")
        .forEach(
            row ->
                simulators.add(
                    List.of(
                        (String) row[0], number(row[2], 4), number(row[3], 2), number(row[4], 3))));
    page.table("The logarithm of the output, against the 3-D model's", simulators);
    List<List<String>> methods =
        new ArrayList<>(List.of(List.of("Method", "Mean", "sd", "Within 1.96")));
    rows("site-skill").stream()
        .filter(row -> row[1].equals("") && (long) row[2] > 0)
        .forEach(
            row ->
                methods.add(
                    List.of(
                        (String) row[0],
                        number(row[5], 2),
                        number(row[6], 3),
                        Page.percent((double) row[7]))));
    page.table("Normalised errors, each of a member that was left out", methods);
  }

  private void table(String title, List<List<String>> rows) {
    page.table(title, rows.subList(0, Math.min(MAX_ROWS, rows.size())));
    if (rows.size() > MAX_ROWS) {
      page.line(Text.format("  and %,d more", rows.size() - MAX_ROWS));
    }
  }

  private static String number(Object value, int digits) {
    return Double.isNaN((double) value) ? "" : Text.rounded((double) value, digits);
  }
}
