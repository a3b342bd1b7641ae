package dev.winnow.posterior;

import dev.winnow.study.CalibrationOption;
import dev.winnow.study.CalibrationSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The methods that {@code calibrate.method} can name, each with the options that it takes. */
@SuppressWarnings(
    "ImmutableEnumChecker") // The lists are immutable, and the factories hold no state.
public enum SamplerType {
  ABC(AbcSampler::new, AbcSampler.OPTIONS),
  HMC(HmcSampler::new, HmcSampler.OPTIONS),
  SMC(SmcSampler::new, SmcSampler.OPTIONS),
  LBFGSB(ProjectedLbfgs::sampler, Optima.OPTIONS),
  GA(GeneticOptimiser::sampler, GeneticOptimiser.OPTIONS);

  private final Function<Sampler.Inputs, Sampler> factory;
  private final List<CalibrationOption> options;

  SamplerType(Function<Sampler.Inputs, Sampler> factory, List<CalibrationOption> options) {
    this.factory = factory;
    this.options = options;
  }

  /** Returns the one that some settings name. */
  public static SamplerType of(CalibrationSettings settings) {
    return values()[keys().indexOf(settings.method())];
  }

  /** Returns the names of all, as a study writes them. */
  public static List<String> keys() {
    return Arrays.stream(values()).map(SamplerType::key).toList();
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public List<CalibrationOption> options() {
    return options;
  }

  Sampler create(Sampler.Inputs inputs) {
    return factory.apply(inputs);
  }
}
