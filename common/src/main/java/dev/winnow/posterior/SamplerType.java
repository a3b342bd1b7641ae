package dev.winnow.posterior;

import dev.winnow.base.InputException;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.space.Parameter;
import dev.winnow.space.Prior;
import dev.winnow.study.CalibrationOption;
import dev.winnow.study.CalibrationSettings;
import dev.winnow.study.Study;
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

  /** Refuses a parameter that the method cannot take, on the simulator or else on emulators. */
  public void check(Study study, boolean onSimulator) {
    boolean normal = this == LBFGSB || this == GA;
    for (Parameter one : study.space().tuned()) {
      String reason = "";
      if (normal
          && (one.discrete() || !(one.prior() == null || one.prior() instanceof Prior.Gaussian))) {
        reason =
            "it takes the posterior as normal about an optimum, and the parameter "
                + (one.discrete() ? "is discrete" : "has a prior that is not normal or lognormal");
      } else if (this == HMC && onSimulator && one.discrete()) {
        reason = "on the simulator, its chains would seldom cross between discrete values";
      }
      if (!reason.isEmpty()) {
        throw study.error(
            "parameters." + one.name(),
            key() + " cannot take " + one.name() + ": " + reason + ".",
            "Use --method smc or abc, or give the parameter a fixed value.");
      }
    }
  }

  /** Refuses a discrepancy that the method cannot learn. */
  void check(ErrorCovariance errors) {
    if (this != SMC && this != HMC && !errors.learnt().isEmpty()) {
      throw new InputException(
          "metrics." + errors.learnt().get(0).metric() + ".error.discrepancy",
          key() + " cannot learn a discrepancy.",
          "Use --method smc or hmc, or state its size.");
    }
  }

  Sampler create(Sampler.Inputs inputs) {
    return factory.apply(inputs);
  }
}
