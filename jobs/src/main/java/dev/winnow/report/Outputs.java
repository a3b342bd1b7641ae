package dev.winnow.report;

import static dev.winnow.report.PageJson.brief;

import dev.winnow.diagnosis.QuantileSummary;
import dev.winnow.metric.OutputId;
import dev.winnow.parquet.RowReader;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.study.Interval;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Joins every wave's tables into one row of the report for each output. Several sections draw on
 * it.
 *
 * <p>Outputs are ranked, so that where only some fit in the file they are those worth seeing: each
 * metric's in turn, those with doubtful emulators or that rule out most first.
 */
final class Outputs {
  private static final int MAX_ROWS = 20_000;

  private final PublishedResult findings;
  private final List<Map<OutputId, Row>> waves = new ArrayList<>();
  private final Map<OutputId, Integer> ranks = new HashMap<>();

  /** One output in one wave; what a table does not give stays NaN or empty. */
  static final class Row {
    final OutputId id;
    final QuantileSummary ensemble;
    final double lat;
    final double lon;
    Interval target;
    double sd = Double.NaN;
    String verdict = "not emulated";
    String dominant = "";
    String status = "";
    double ruledOut = Double.NaN;
    double r2 = Double.NaN;
    double coverage = Double.NaN;
    double[] before = {Double.NaN, Double.NaN};
    double[] after = {Double.NaN, Double.NaN};

    private Row(RowReader stored, double[] values) {
      id = PublishedResult.id(stored);
      ensemble = QuantileSummary.of(values);
      target = Interval.of(stored.number("observed"));
      lat = stored.number("lat");
      lon = stored.number("lon");
    }

    private double interest() {
      double doubt = status.isEmpty() || status.equals("ok") ? 0 : 0.5;
      double missed = verdict.equals("never matched") ? 1 : 0;
      return Double.isNaN(ruledOut) ? doubt - 1 : ruledOut + doubt + missed;
    }
  }

  /** A wave's outputs: how many it has, and those that the page gets. */
  record OfWave(int total, PageTable rows) {}

  Outputs(PublishedResult findings) {
    this.findings = findings;
    Map<OutputId, Double> interest = new TreeMap<>();
    for (Summary.Wave wave : findings.waves()) {
      Map<OutputId, Row> rows = read(wave);
      rows.forEach((id, row) -> interest.merge(id, row.interest(), Math::max));
      waves.add(rows);
    }
    List<OutputId> order = new ArrayList<>(interest.keySet());
    order.sort(Comparator.comparingDouble(id -> -interest.getOrDefault(id, 0.0)));
    Map<String, Integer> taken = new HashMap<>();
    Map<OutputId, Integer> turn = new HashMap<>();
    order.forEach(id -> turn.put(id, taken.merge(id.metric(), 1, Integer::sum)));
    order.sort(Comparator.comparingInt(id -> turn.getOrDefault(id, 0)));
    order.forEach(id -> ranks.put(id, ranks.size()));
  }

  private Map<OutputId, Row> read(Summary.Wave wave) {
    Map<OutputId, Row> rows = new TreeMap<>();
    findings.read(
        wave,
        "metrics",
        stored -> {
          double[] values =
              Arrays.stream(stored.numbers("value")).filter(Double::isFinite).toArray();
          if (values.length > 0) {
            rows.put(PublishedResult.id(stored), new Row(stored, values));
          }
        });
    join(
        wave,
        "targets",
        rows,
        (row, stored) -> {
          row.target = TargetTable.accepted(stored);
          row.sd = stored.number("sd");
        });
    join(
        wave,
        "scores",
        rows,
        (row, stored) -> {
          if (!stored.text("method").equals("next wave")) {
            row.r2 = stored.number("r2");
            row.coverage = stored.number("coverage");
            row.status = stored.text("status");
            row.verdict = Double.isNaN(row.sd) ? "no target" : "not used";
          }
        });
    join(
        wave,
        "diagnosis",
        rows,
        (row, stored) -> {
          row.verdict = stored.text("verdict");
          row.ruledOut = stored.number("ruled_out");
          row.dominant = stored.text("dominant");
        });
    join(
        wave,
        "forecasts",
        rows,
        (row, stored) -> {
          double[] moments = stored.text("when").equals("after") ? row.after : row.before;
          moments[0] = stored.number("mean");
          moments[1] = stored.number("sd");
        });
    return rows;
  }

  private void join(
      Summary.Wave wave, String table, Map<OutputId, Row> rows, BiConsumer<Row, RowReader> action) {
    findings.read(
        wave,
        table,
        stored -> {
          Row row = rows.get(PublishedResult.id(stored));
          if (row != null) {
            action.accept(row, stored);
          }
        });
  }

  /** Returns a wave's outputs, those most worth seeing first. */
  List<Row> ranked(Summary.Wave wave) {
    return waves.get(wave.wave() - 1).values().stream()
        .sorted(Comparator.comparingInt(row -> ranks.getOrDefault(row.id, 0)))
        .toList();
  }

  List<OfWave> forPage() {
    List<OfWave> all = new ArrayList<>();
    for (Summary.Wave wave : findings.waves()) {
      PageTable grid =
          PageTable.of(
              ("metric site part lat lon target at_least at_most sd min q05 q50 q95 max verdict"
                      + " ruled_out dominant r2 coverage status before before_sd after after_sd")
                  .split(" "));
      List<Row> rows = ranked(wave);
      rows.stream().limit(findings.allowance(wave, MAX_ROWS)).forEach(row -> add(grid, row));
      all.add(new OfWave(rows.size(), grid));
    }
    return all;
  }

  private static void add(PageTable grid, Row row) {
    QuantileSummary all = row.ensemble;
    grid.add(
        row.id.metric(),
        row.id.site(),
        row.id.part(),
        brief(row.lat, 5),
        brief(row.lon, 5),
        row.target.isPoint() ? row.target.min() : Double.NaN,
        row.target.isPoint() ? Double.NaN : row.target.min(),
        row.target.isPoint() ? Double.NaN : row.target.max(),
        brief(row.sd, 4),
        all.min(),
        all.q05(),
        all.q50(),
        all.q95(),
        all.max(),
        row.verdict,
        brief(row.ruledOut, 4),
        row.dominant,
        brief(row.r2, 4),
        brief(row.coverage, 3),
        row.status,
        row.before[0],
        brief(row.before[1], 3),
        row.after[0],
        brief(row.after[1], 3));
  }
}
