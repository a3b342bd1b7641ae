package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.Locale;
import java.util.SortedMap;

/**
 * The settings under {@code calibrate}.
 *
 * @param method its name, as a study writes it
 * @param numbers the options of that method that were given; their defaults depend on the model
 */
public record CalibrationSettings(
    String method, AnalysisScope scope, SortedMap<String, Double> numbers)
    implements Serializable, Keyed {

  public double share(CalibrationOption.Share option, double otherwise) {
    return numbers.getOrDefault(option.key(), otherwise);
  }

  public long longCount(CalibrationOption.Count option, long otherwise) {
    return numbers.getOrDefault(option.key(), (double) otherwise).longValue();
  }

  public int count(CalibrationOption.Count option, int otherwise) {
    return Math.toIntExact(longCount(option, otherwise));
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Calibration")
        .with("method", method.toUpperCase(Locale.ROOT))
        .with("ground", scope)
        .with("numbers", numbers)
        .text();
  }
}
