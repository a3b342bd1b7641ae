package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The settings under {@code calibrate}.
 *
 * @param numbers those of the numeric keys that were given; their defaults depend on the model
 */
public record CalibrationSettings(
    Method method, AnalysisScope ground, SortedMap<String, Double> numbers)
    implements Serializable, Keyed {
  /** A way to the posterior, and the keys that it takes. */
  public enum Method {
    ABC("samples effort"),
    HMC("samples chains warmup acceptance"),
    SMC("particles moves reduction threshold"),
    LBFGSB("samples starts iterations background step"),
    GA("samples starts iterations background step population mutation");

    private final String keys;

    Method(String keys) {
      this.keys = keys;
    }
  }

  /** Returns these settings with only the keys that their method takes. */
  public CalibrationSettings pruned() {
    SortedMap<String, Double> own = new TreeMap<>(numbers);
    own.keySet().retainAll(List.of(method.keys.split(" ", -1)));
    return new CalibrationSettings(method, ground, own);
  }

  public double number(String key, double otherwise) {
    return numbers.getOrDefault(key, otherwise);
  }

  public long whole(String key, long otherwise) {
    return (long) number(key, (double) otherwise);
  }

  public int count(String key, int otherwise) {
    return (int) whole(key, otherwise);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Calibration")
        .with("method", method)
        .with("ground", ground)
        .with("numbers", numbers)
        .text();
  }
}
