package dev.winnow.site;

import dev.winnow.column.Environment;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.SiteArray.Method;
import dev.winnow.study.SiteArray.Tuning;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One site's uninformed simulator with the statistics of its residual, built from some members of
 * the 3-D ensemble (Hemmings et al. 2015, section 4.3). Any thread may use it.
 */
public final class SiteEmulator {
  private final Site shape;
  private final Tuning tuning;
  private final long seed;
  private final double ceiling;
  private final Environment mean;
  private final Residuals residuals;
  private final List<EnvironmentGenerator> generators;

  /**
   * The logarithm of the output at each step; all NaN where a run diverged.
   *
   * @param raw the uninformed simulator's own
   * @param corrected that, with its bias taken off
   */
  public record Estimate(double[] raw, double[] corrected, double[] variance)
      implements Serializable {}

  /**
   * Builds it.
   *
   * @param design the parameters of every member
   * @param members those from which to build
   */
  public SiteEmulator(
      Site site, double[][] design, int[] members, Tuning tuning, long seed, SiteRunner runner) {
    this.tuning = tuning;
    this.seed = seed;
    shape = new Site(site.physics(), List.of());
    ceiling = SiteRunner.ceiling(site);
    mean = site.mean(members);
    boolean direct = tuning.method() == Method.DIRECT;
    List<double[]> samples = new ArrayList<>();
    for (int member : members) {
      // The direct method's residuals must come from an environment that lacks their member.
      int[] informing =
          direct
              ? Arrays.stream(members).filter(other -> other != member).toArray()
              : new int[] {member};
      runner
          .run(design[member], site.mean(informing), ceiling)
          .ifPresent(
              output -> samples.add(Vectors.plus(site.members().get(member).truth(), -1, output)));
    }
    residuals = Residuals.of(samples, site.physics().middles());
    generators =
        direct
            ? List.of()
            : List.of(
                new EnvironmentGenerator(site.rows(members, Reference::state), tuning.modes()),
                new EnvironmentGenerator(site.rows(members, Reference::lateral), tuning.modes()));
  }

  /** Predicts the 3-D model at these physical values. */
  public Estimate predict(double[] parameters, SiteRunner runner) {
    double[] unknown = Vectors.filled(shape.physics().steps(), Double.NaN);
    double[] raw = runner.run(parameters, mean, ceiling).orElse(null);
    if (raw == null) {
      return new Estimate(unknown, unknown, unknown);
    }
    Residuals all =
        generators.isEmpty() ? residuals : residuals.plus(ofEnvironment(parameters, raw, runner));
    return new Estimate(
        raw, Vectors.plus(raw, 1, all.mean()), Vectors.scaled(all.variance(), tuning.inflation()));
  }

  /**
   * Every parameter vector meets the same environments, so the result is smooth in the parameters.
   */
  private Residuals ofEnvironment(double[] parameters, double[] raw, SiteRunner runner) {
    List<double[]> samples = new ArrayList<>();
    for (int e = 0; e < tuning.environments(); e++) {
      SeededRandom randoms = new SeededRandom(seed, "environment " + shape.physics().site(), e);
      Environment drawn =
          shape.environment(generators.get(0).draw(randoms), generators.get(1).draw(randoms));
      runner
          .run(parameters, drawn, ceiling)
          .ifPresent(output -> samples.add(Vectors.plus(output, -1, raw)));
    }
    return Residuals.of(samples, shape.physics().middles());
  }
}
