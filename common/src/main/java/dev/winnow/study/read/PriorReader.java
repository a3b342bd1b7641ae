package dev.winnow.study.read;

import dev.winnow.space.Parameter;
import dev.winnow.space.Prior;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a parameter's {@code prior}. */
final class PriorReader {
  private PriorReader() {}

  /** Returns null for a prior that is uniform on the parameter's scale. */
  static @Nullable Prior read(Setting prior, Parameter range) {
    if (!prior.isGiven() || "uniform".equals(prior.scalar())) {
      return null;
    }
    if (prior.allow("normal", "lognormal", "beta", "trapezoid").map().size() != 1) {
      throw prior.error(
          "must name one distribution", "Write it like {normal: {mean: 0.7, sd: 0.1}}.");
    }
    String kind = prior.map().keySet().iterator().next();
    Setting own = prior.get(kind);
    return switch (kind) {
      case "normal" ->
          new Prior.Normal(
              own.allow("mean", "sd").require("mean", "0.7").number(), positive(own, "sd"));
      case "lognormal" -> logNormal(own, range);
      case "beta" -> beta(own, range);
      default -> trapezoid(own, range);
    };
  }

  private static Prior logNormal(Setting own, Parameter range) {
    if (range.max() <= 0) {
      throw own.error("needs positive values", "Give a max above zero, or another prior.");
    }
    own.allow("median", "sigma", "mu", "mean", "sd");
    if (own.map().keySet().equals(Set.of("mean", "sd"))) {
      double mean = positive(own, "mean");
      double variance = StrictMath.log1p(Math.pow(positive(own, "sd") / mean, 2));
      return new Prior.LogNormal(StrictMath.log(mean) - variance / 2, Math.sqrt(variance));
    }
    if (own.map().keySet().equals(Set.of("median", "sigma"))) {
      return new Prior.LogNormal(StrictMath.log(positive(own, "median")), positive(own, "sigma"));
    }
    if (own.map().keySet().equals(Set.of("mu", "sigma"))) {
      return new Prior.LogNormal(own.get("mu").number(), positive(own, "sigma"));
    }
    throw own.error(
        "does not say which distribution it is",
        "Give the mean and sd of the value; or its median and sigma, or mu and sigma, where mu and"
            + " sigma are the mean and sd of its natural logarithm.");
  }

  private static Prior beta(Setting own, Parameter range) {
    boolean greek = own.get("alpha").isGiven() || own.get("beta").isGiven();
    String[] keys = greek ? new String[] {"alpha", "beta"} : new String[] {"a", "b"};
    return new Prior.Beta(
        positive(own.allow(keys), keys[0]), positive(own, keys[1]), range.start(), range.end());
  }

  private static Prior trapezoid(Setting own, Parameter range) {
    double[] at = own.list().stream().mapToDouble(Setting::number).toArray();
    if (at.length != 4 || at[0] > at[1] || at[1] > at[2] || at[2] > at[3] || at[0] == at[3]) {
      throw own.error(
          "is not four rising numbers",
          "Give where the density starts, where its top starts and ends, and where it ends, like"
              + " [0, 0.2, 0.6, 1].");
    }
    if (at[3] <= range.start() || at[0] >= range.end()) {
      throw own.error("is zero throughout the range " + range.range(), "Move it, or the range.");
    }
    return new Prior.Trapezoid(at[0], at[1], at[2], at[3]);
  }

  private static double positive(Setting parent, String key) {
    Setting number = parent.require(key, "0.1");
    if (number.number() <= 0) {
      throw number.error("is " + number.text(), "Give a number above zero.");
    }
    return number.number();
  }
}
