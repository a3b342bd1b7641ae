package dev.winnow.report;

import dev.winnow.base.Secrets;
import dev.winnow.diagnosis.Conflict;
import dev.winnow.diagnosis.Diagnosis;
import dev.winnow.export.CollocatedSeries;
import dev.winnow.metric.OutputId;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The data of the sections that show stored tables much as they are. */
final class WaveData {
  private static final int MAX_VALIDATED = 40_000;
  private static final int MAX_PLACES = 16_000;
  private static final int MAX_RUNS = 100;
  private static final int MAX_LISTED = 2_000;
  private static final long MAX_VALUES_READ = 100_000_000;

  private WaveData() {}

  record Explained(List<String> paragraphs, PageTable conflict) {}

  record LeftOut(PageTable members, PageTable records, PageTable outputs, PageTable warnings) {}

  static Optional<PageTable> ranges(PublishedResult findings) {
    PageTable grid = PageTable.of("wave", "parameter", "min", "q05", "q50", "q95", "max");
    findings.waves().forEach(wave -> findings.read(wave, "ranges", grid::copy));
    return Optional.of(grid);
  }

  /** Returns the left-out predictions of as many of each wave's outputs as fit. */
  static Optional<List<PageTable>> validation(PublishedResult findings) {
    List<PageTable> waves = new ArrayList<>();
    for (Summary.Wave wave : findings.waves()) {
      int members = Objects.requireNonNull(wave.members());
      Set<OutputId> chosen =
          findings.outputs().ranked(wave).stream()
              .filter(row -> !row.status.isEmpty())
              .limit(Math.max(1, findings.allowance(wave, MAX_VALIDATED) / members))
              .map(row -> row.id)
              .collect(Collectors.toSet());
      PageTable grid = PageTable.of("metric", "site", "part", "member", "value", "mean", "sd");
      findings.read(
          wave,
          "validation",
          row -> {
            OutputId id = PublishedResult.id(row);
            if (chosen.contains(id)) {
              grid.add(
                  id.metric(),
                  id.site(),
                  id.part(),
                  row.texts("member"),
                  row.numbers("value"),
                  row.numbers("mean"),
                  Arrays.stream(row.numbers("sd")).map(sd -> PageJson.brief(sd, 3)).toArray());
            }
          });
      waves.add(grid);
    }
    return Optional.of(waves);
  }

  /** Returns each wave's envelopes; of a large study, only the first's and the deciding one's. */
  static Optional<List<List<CollocatedSeries.Series>>> series(PublishedResult findings) {
    List<List<CollocatedSeries.Series>> waves = new ArrayList<>();
    for (Summary.Wave wave : findings.waves()) {
      boolean needed = wave.wave() == 1 || wave.wave() == findings.deciding().wave();
      waves.add(
          CollocatedSeries.of(findings.session(), wave)
              .filter(values -> needed || values.size() * findings.waves().size() < MAX_VALUES_READ)
              .map(values -> values.read(findings.allowance(wave, MAX_PLACES)))
              .orElse(List.of()));
    }
    return Optional.of(waves);
  }

  static Optional<List<Explained>> diagnosis(PublishedResult findings) {
    List<Explained> waves = new ArrayList<>();
    for (Summary.Wave wave : findings.waves()) {
      Conflict conflict =
          Optional.ofNullable(wave.diagnosis()).map(Diagnosis::conflict).orElse(null);
      PageTable grid =
          PageTable.of(
              "metric",
              "site",
              "part",
              "conflicts",
              "suspect",
              "implausibility_without",
              "discrepancy",
              "key",
              "value");
      findings.read(
          wave,
          "conflict",
          row -> {
            if (grid.rows().size() < MAX_RUNS) {
              grid.copy(row);
            }
          });
      waves.add(
          new Explained(
              conflict == null
                  ? List.of()
                  : ConflictText.paragraphs(conflict, findings.summary(), wave),
              grid));
    }
    return Optional.of(waves);
  }

  /** Returns each wave's best runs, with how many metrics each was judged on. */
  static Optional<PageTable> runs(PublishedResult findings) {
    PageTable grid =
        PageTable.of(
            "wave",
            "member",
            "worst_error",
            "metric",
            "site",
            "part",
            "judged",
            "missing",
            "parameters");
    for (Summary.Wave wave : findings.waves()) {
      findings.read(
          wave,
          "runs",
          row -> {
            if (row.whole("rank") <= MAX_RUNS) {
              grid.add(
                  wave.wave(),
                  row.text("member"),
                  row.number("worst_error"),
                  row.text("metric"),
                  row.text("site"),
                  row.text("part"),
                  row.texts("judged_on").length,
                  row.whole("missing"),
                  row.numbers("parameters"));
            }
          });
    }
    return Optional.of(grid);
  }

  static Optional<LeftOut> leftOut(PublishedResult findings) {
    LeftOut all =
        new LeftOut(
            PageTable.of("wave", "member", "reason"),
            PageTable.of("wave", "metric", "used", "count", "reason"),
            PageTable.of("wave", "metric", "site", "part", "reason"),
            PageTable.of("wave", "warning"));
    for (Summary.Wave wave : findings.waves()) {
      int most = findings.allowance(wave, MAX_LISTED);
      wave.warnings().stream()
          .limit(most)
          .forEach(one -> all.warnings().add(wave.wave(), Secrets.hide(one)));
      wave.dropped().stream()
          .limit(most)
          .forEach(one -> all.members().add(wave.wave(), one.member(), Secrets.hide(one.reason())));
      Objects.requireNonNullElse(wave.records(), Map.<String, Summary.RecordCount>of())
          .forEach(
              (metric, count) ->
                  count
                      .leftOut()
                      .forEach(
                          (reason, n) ->
                              all.records().add(wave.wave(), metric, count.used(), n, reason)));
      Objects.requireNonNullElse(wave.unfitted(), List.<Summary.Unfitted>of()).stream()
          .limit(most)
          .forEach(
              one ->
                  all.outputs()
                      .add(wave.wave(), one.metric(), one.site(), one.part(), one.reason()));
    }
    return Optional.of(all);
  }
}
