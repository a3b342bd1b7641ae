package dev.winnow.report;

import static dev.winnow.report.PageJson.brief;

import dev.winnow.cf.time.Calendar;
import dev.winnow.parquet.RowReader;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The EOFs' spectra, and their leading patterns. */
final class EofData {
  private static final int MAX_MODES = 4;
  private static final int MAX_PLACES = 24_000;
  private static final int MAX_FIELDS = 12;

  /** Zonal means on levels are drawn against latitude and the level that follows this. */
  private static final String SECTION = "latitude-";

  /** The records are drawn along the first of these on which they differ. */
  private static final List<String> AXES =
      List.of(
          "map",
          SECTION + "pressure",
          SECTION + "height",
          SECTION + "depth",
          "latitude",
          "time",
          "pressure",
          "height",
          "depth",
          "record");

  private EofData() {}

  /**
   * The patterns over one set's records.
   *
   * @param axis {@code map}, a section such as {@code latitude-pressure}, or else what the one
   *     coordinate of each place is
   * @param averaged whether a place stands for several records, as of different times
   * @param places each with its coordinates, then a loading for each mode
   */
  record Field(
      String metric,
      String basis,
      String set,
      String axis,
      boolean averaged,
      List<double[]> places) {}

  record OfWave(PageTable modes, List<Field> fields) {}

  /** The sums of the loadings at each place, for each way in which the records might be drawn. */
  private static final class Sums {
    private final List<PlaceSums> byAxis =
        Stream.generate(PlaceSums::new)
            .limit(AXES.size())
            .collect(Collectors.toCollection(ArrayList::new));
    private long records;

    void add(RowReader row) {
      double[] pattern = row.numbers("pattern");
      records++;
      for (int a = 0; a < byAxis.size(); a++) {
        String axis = AXES.get(a);
        if (!axis.equals("record") || records <= MAX_PLACES) {
          byAxis.get(a).add(place(axis, row), pattern, Math.min(MAX_MODES, pattern.length));
        }
        if (byAxis.size() > a + 1 && varies(axis, byAxis.get(a))) {
          byAxis.subList(a + 1, byAxis.size()).clear();
        }
      }
    }

    /** A section needs more than one level. */
    private static boolean varies(String axis, PlaceSums places) {
      return axis.startsWith(SECTION)
          ? places.sums().keySet().stream().map(place -> place.get(1)).distinct().limit(2).count()
              > 1
          : places.sums().size() > 1;
    }

    private List<Double> place(String axis, RowReader row) {
      if (axis.equals("map")) {
        return List.of(row.number("lon"), row.number("lat"));
      }
      double zonal = Double.isNaN(row.number("lon")) ? row.number("lat") : Double.NaN;
      if (axis.startsWith("latitude")) {
        return axis.startsWith(SECTION)
            ? List.of(zonal, row.number(axis.substring(SECTION.length())))
            : List.of(zonal);
      }
      double at = axis.equals("record") ? (double) records : row.number(axis);
      return List.of(
          axis.equals("time") && Double.isFinite(at)
              ? Calendar.named(row.text("calendar"))
                  .stretch(at, Calendar.named("proleptic_gregorian"))
              : at);
    }

    Field field(List<String> key, int most) {
      String axis = AXES.get(byAxis.size() - 1);
      PlaceSums chosen = byAxis.get(byAxis.size() - 1);
      Map<List<Double>, double[]> sums = chosen.sums();
      int stride = 1 + (sums.size() - 1) / most;
      List<double[]> places = new ArrayList<>();
      int index = 0;
      for (Map.Entry<List<Double>, double[]> place : sums.entrySet()) {
        double[] sum = place.getValue();
        if (index++ % stride == 0) {
          places.add(
              DoubleStream.concat(
                      place.getKey().stream()
                          .mapToDouble(at -> brief(at, axis.equals("map") ? 5 : 8)),
                      Arrays.stream(sum, 0, sum.length - 1)
                          .map(one -> brief(one / sum[sum.length - 1], 3)))
                  .toArray());
        }
      }
      return new Field(key.get(0), key.get(1), key.get(2), axis, !chosen.oneEach(), places);
    }
  }

  static Optional<List<OfWave>> of(PublishedResult findings) {
    List<OfWave> waves = new ArrayList<>();
    for (Summary.Wave wave : findings.waves()) {
      Map<List<String>, Sums> fields = new LinkedHashMap<>();
      findings.read(
          wave,
          "patterns",
          row -> {
            List<String> key = List.of(row.text("metric"), row.text("basis"), row.text("set"));
            if (fields.size() < MAX_FIELDS || fields.containsKey(key)) {
              fields.computeIfAbsent(key, any -> new Sums()).add(row);
            }
          });
      PageTable modes = PageTable.of("metric", "site", "mode", "variance_fraction");
      findings.read(
          wave,
          "modes",
          row -> {
            if (fields.keySet().stream()
                .anyMatch(
                    key ->
                        key.subList(0, 2).equals(List.of(row.text("metric"), row.text("site"))))) {
              modes.copy(row);
            }
          });
      int most = Math.max(100, findings.allowance(wave, MAX_PLACES) / Math.max(1, fields.size()));
      waves.add(
          new OfWave(
              modes,
              fields.entrySet().stream()
                  .map(one -> one.getValue().field(one.getKey(), most))
                  .toList()));
    }
    return Optional.of(waves)
        .filter(all -> all.stream().anyMatch(wave -> !wave.fields().isEmpty()));
  }
}
