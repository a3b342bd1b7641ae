package dev.winnow.study.read;

import dev.winnow.posterior.SamplerType;
import dev.winnow.study.Analyses;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.CalibrationOption;
import dev.winnow.study.CalibrationSettings;
import dev.winnow.study.ErrorBudget;
import dev.winnow.study.Loop;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the sections {@code calibrate} and {@code sensitivity}. */
final class AnalysesReader {
  private static final List<String> SCOPE = List.of("method", "on", "within", "wave", "metrics");

  private AnalysesReader() {}

  static Analyses read(Setting calibrate, Setting sensitivity) {
    CalibrationSettings calibration = calibration(calibrate);
    sensitivity.allow(Stream.concat(SCOPE.stream(), Stream.of("samples")).toArray(String[]::new));
    return new Analyses(
        calibration,
        word(sensitivity.get("method"), Analyses.SENSITIVITY_METHODS, "sobol"),
        scope(sensitivity),
        (int) sensitivity.get("samples").whole(2, 1 << 20, 0));
  }

  /** A study may hold the options of several methods. All are checked, and the method's kept. */
  private static CalibrationSettings calibration(Setting calibrate) {
    List<CalibrationOption> options =
        Arrays.stream(SamplerType.values())
            .flatMap(type -> type.options().stream())
            .distinct()
            .toList();
    calibrate.allow(
        Stream.concat(
                SCOPE.stream(), options.stream().map(CalibrationOption::key).distinct().sorted())
            .toArray(String[]::new));
    SamplerType method = calibrate.get("method").choice(SamplerType.SMC);
    SortedMap<String, Double> numbers = new TreeMap<>();
    for (CalibrationOption option : options) {
      calibrate
          .get(option.key())
          .given()
          .map(setting -> number(setting, option))
          .filter(number -> method.options().contains(option))
          .ifPresent(number -> numbers.put(option.key(), number));
    }
    return new CalibrationSettings(method.key(), scope(calibrate), numbers);
  }

  private static double number(Setting setting, CalibrationOption option) {
    if (option instanceof CalibrationOption.Count count) {
      return (double) setting.whole(count.least(), count.most());
    }
    CalibrationOption.Share bounds = (CalibrationOption.Share) option;
    ErrorBudget.Term term = ErrorReader.amount(setting);
    double share = term.isPercentage() ? term.size() / 100 : term.size();
    if ((share == 0 && !bounds.mayBeZero()) || (bounds.belowOne() && share >= 1)) {
      throw setting.error(
          "is " + setting.text(),
          bounds.belowOne()
              ? "Give a number between 0 and 1."
              : "Give a share of the range, such as 40%.");
    }
    return share;
  }

  private static AnalysisScope scope(Setting section) {
    return new AnalysisScope(
        word(section.get("on"), AnalysisScope.MODELS, "").equals("simulator"),
        word(section.get("within"), AnalysisScope.REGIONS, "").equals("nroy"),
        (int) section.get("wave").whole(1, Loop.MAX_WAVES, 0),
        section.get("metrics").list().stream().map(Setting::text).toList());
  }

  private static String word(Setting setting, List<String> words, String otherwise) {
    return setting.isGiven() ? setting.oneOf(words) : otherwise;
  }
}
