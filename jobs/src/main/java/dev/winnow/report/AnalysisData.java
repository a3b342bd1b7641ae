package dev.winnow.report;

import dev.winnow.model.InMemoryTable;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.AnalysisTable;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The analyses' tables, cut to a size that the page can carry. */
final class AnalysisData {
  /** The most rows of a sample or a trace, which are thinned evenly. */
  private static final int MAX_DRAWS = 1200;

  /** The most rows of any other table, over all the analyses of a kind. */
  private static final int MAX_ROWS = 24_000;

  /** The most rows of a site array's series. */
  private static final int MAX_SERIES = 8_000;

  private AnalysisData() {}

  /**
   * One analysis.
   *
   * @param cut whether some of its outputs are left out
   */
  record One(
      String kind,
      String method,
      String label,
      String title,
      List<List<String>> brief,
      Map<String, Double> figures,
      List<String> cautions,
      Map<String, PageTable> tables,
      boolean cut) {}

  /** A kind's analyses, the latest first, and the labels of those that the study has outgrown. */
  record All(List<One> analyses, List<String> outdated) {}

  static Optional<All> of(PublishedResult findings, String kind) {
    Session session = findings.session();
    List<Summary.Analysis> own =
        findings.summary().analyses().stream().filter(one -> one.kind().equals(kind)).toList();
    All all = new All(new ArrayList<>(), new ArrayList<>());
    for (Summary.Analysis analysis : own) {
      if (findings.isCurrent(analysis.inputs())
          && session.workspace().isWhole(analysis.stage().folder())) {
        all.analyses().add(0, read(session, analysis, MAX_ROWS / own.size()));
      } else {
        all.outdated().add(analysis.label());
      }
    }
    return Optional.of(all).filter(any -> !own.isEmpty());
  }

  private static One read(Session session, Summary.Analysis analysis, int most) {
    Map<String, PageTable> tables = new TreeMap<>();
    boolean cut = false;
    for (String name : analysis.tables().keySet()) {
      InMemoryTable sheet = AnalysisTable.of(session, analysis, name).read();
      List<Object[]> rows = sheet.rows();
      boolean draws = List.of("posterior", "trace").contains(name);
      boolean byOutput = sheet.columns().contains("part");
      if (name.equals("site-errors")) {
        tables.put(name, histogram(rows));
        continue;
      }
      if (name.equals("site-series")) {
        // Whole series of the first members, as many as fit.
        List<Object> members = rows.stream().map(row -> row[1]).distinct().toList();
        List<Object> first =
            members.subList(
                0,
                Math.min(
                    members.size(),
                    Math.max(1, members.size() * MAX_SERIES / Math.max(1, rows.size()))));
        rows = rows.stream().filter(row -> first.contains(row[1])).toList();
      }
      List<Object[]> kept =
          byOutput
              ? outputs(rows, name.equals("sensitivity") ? most : most / 6)
              : thinned(rows, draws ? MAX_DRAWS : most);
      cut |= byOutput && kept.size() < rows.size();
      PageTable grid = PageTable.of(sheet.columns().toArray(String[]::new));
      kept.forEach(grid::add);
      tables.put(name, grid);
    }
    return new One(
        analysis.kind(),
        analysis.method(),
        analysis.label(),
        Figures.title(analysis),
        Figures.of(analysis),
        analysis.figures(),
        analysis.cautions(),
        tables,
        cut);
  }

  /** Counts each method's normalised errors in quarters, with those beyond five in the last. */
  private static PageTable histogram(List<Object[]> errors) {
    Map<Object, long[]> counts = new LinkedHashMap<>();
    for (Object[] row : errors) {
      if (!Double.isNaN((double) row[4])) {
        counts
            .computeIfAbsent(row[0], method -> new long[40])[
            (int) Math.max(0, Math.min(39, 4 * ((double) row[4] + 5)))]++;
      }
    }
    PageTable grid = PageTable.of("method", "from", "count");
    counts.forEach(
        (method, own) ->
            IntStream.range(0, own.length)
                .forEach(bin -> grid.add(method, bin / 4.0 - 5, own[bin])));
    return grid;
  }

  private static <T> List<T> thinned(List<T> all, int most) {
    int count = Math.min(most, all.size());
    return IntStream.range(0, count)
        .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
        .toList();
  }

  /** Keeps all the rows of as many outputs as fit, spread evenly through each metric. */
  private static List<Object[]> outputs(List<Object[]> rows, int most) {
    if (rows.size() <= most) {
      return rows;
    }
    Map<Object, Map<List<Object>, List<Object[]>>> metrics = new LinkedHashMap<>();
    for (Object[] row : rows) {
      metrics
          .computeIfAbsent(row[0], metric -> new LinkedHashMap<>())
          .computeIfAbsent(List.of(row[1], row[2]), id -> new ArrayList<>())
          .add(row);
    }
    List<Object[]> kept = new ArrayList<>();
    for (Map<List<Object>, List<Object[]>> metric : metrics.values()) {
      List<List<Object[]>> own = List.copyOf(metric.values());
      if (kept.size() < most) {
        thinned(own, Math.max(1, most / metrics.size() / own.get(0).size())).forEach(kept::addAll);
      }
    }
    return kept;
  }
}
