package dev.winnow.study;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The settings of the analyses that follow history matching.
 *
 * @param sensitivityMethod one of {@link #SENSITIVITY_METHODS}
 * @param sensitivitySamples the size of that method's design; 0 for its default
 */
public record Analyses(
    CalibrationSettings calibration,
    String sensitivityMethod,
    AnalysisScope sensitivityGround,
    int sensitivitySamples) {
  public static final List<String> CALIBRATION_METHODS =
      Arrays.stream(CalibrationSettings.Method.values())
          .map(one -> one.name().toLowerCase(Locale.ROOT))
          .toList();

  public static final List<String> SENSITIVITY_METHODS = List.of("sobol", "morris", "oat", "r2");

  private static final List<String> GROUND = List.of("method", "on", "within", "wave", "metrics");

  /** The least and greatest of each whole number. */
  private static final Map<String, List<Long>> WHOLES =
      Map.of(
          "samples", List.of(2L, 1_000_000L),
          "effort", List.of(1L, 1_000_000_000_000_000L),
          "chains", List.of(1L, 1000L),
          "warmup", List.of(40L, 1_000_000L),
          "particles", List.of(16L, 1_000_000L),
          "moves", List.of(1L, 1000L),
          "starts", List.of(1L, 1000L),
          "iterations", List.of(1L, 100_000L),
          "population", List.of(4L, 10_000L));

  private static final List<String> SHARES =
      List.of("acceptance", "reduction", "threshold", "step", "mutation");

  static Analyses read(Setting calibrate, Setting sensitivity) {
    calibrate.allow(
        Stream.of(GROUND, new TreeSet<>(WHOLES.keySet()), SHARES, List.of("background"))
            .flatMap(Collection::stream)
            .toArray(String[]::new));
    sensitivity.allow(Stream.concat(GROUND.stream(), Stream.of("samples")).toArray(String[]::new));
    SortedMap<String, Double> numbers = new TreeMap<>();
    calibrate
        .map()
        .forEach(
            (key, value) -> {
              List<Long> bounds = WHOLES.get(key);
              if (value.isGiven() && !GROUND.contains(key)) {
                numbers.put(
                    key,
                    bounds == null
                        ? share(value, SHARES.contains(key))
                        : (double) value.whole(bounds.get(0), bounds.get(1)));
              }
            });
    CalibrationSettings.Method method =
        CalibrationSettings.Method.valueOf(
            word(calibrate.get("method"), CALIBRATION_METHODS, "smc").toUpperCase(Locale.ROOT));
    return new Analyses(
        new CalibrationSettings(method, ground(calibrate), numbers),
        word(sensitivity.get("method"), SENSITIVITY_METHODS, "sobol"),
        ground(sensitivity),
        (int) sensitivity.get("samples").whole(2, 1 << 20, 0));
  }

  private static AnalysisScope ground(Setting section) {
    return new AnalysisScope(
        word(section.get("on"), AnalysisScope.MODELS, "").equals("simulator"),
        word(section.get("within"), AnalysisScope.REGIONS, "").equals("nroy"),
        (int) section.get("wave").whole(1, Loop.MAX_WAVES, 0),
        section.get("metrics").list().stream().map(Setting::text).toList());
  }

  private static String word(Setting setting, List<String> words, String otherwise) {
    return setting.isGiven() ? setting.oneOf(words) : otherwise;
  }

  private static double share(Setting setting, boolean belowOne) {
    ErrorBudget.Term term = MetricReader.amount(setting);
    double share = term.isPercentage() ? term.size() / 100 : term.size();
    boolean mayBeZero = setting.key().endsWith("mutation");
    if ((share == 0 && !mayBeZero) || (belowOne && share >= 1)) {
      throw setting.error(
          "is " + setting.text(),
          belowOne ? "Give a number between 0 and 1." : "Give a share of the range, such as 40%.");
    }
    return share;
  }
}
