package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.List;

/**
 * The model, region, wave and metrics on which a calibration or a sensitivity analysis works.
 *
 * @param simulator whether it runs the model itself, and not its emulators
 * @param nroy whether the prior is cut to the NROY space
 * @param wave the wave whose emulators or simulators serve; 0 for the usual one
 * @param metrics those to use; all if it is empty
 */
public record AnalysisScope(boolean simulator, boolean nroy, int wave, List<String> metrics)
    implements Serializable, Keyed {
  public static final AnalysisScope DEFAULT = new AnalysisScope(false, false, 0, List.of());

  /** The values of the key {@code on}. */
  public static final List<String> MODELS = List.of("emulators", "simulator");

  /** The values of the key {@code within}. */
  public static final List<String> REGIONS = List.of("prior", "nroy");

  /** Returns one of {@link #MODELS}. */
  public String model() {
    return MODELS.get(simulator ? 1 : 0);
  }

  public boolean uses(String metric) {
    return metrics.isEmpty() || metrics.contains(metric);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Ground")
        .with("simulator", simulator)
        .with("nroy", nroy)
        .with("wave", wave)
        .with("metrics", metrics)
        .text();
  }
}
