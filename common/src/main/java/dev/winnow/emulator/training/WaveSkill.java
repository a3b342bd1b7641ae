package dev.winnow.emulator.training;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.metric.OutputId;
import dev.winnow.study.EmulatorChoices;
import dev.winnow.study.EmulatorSpec;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;

/** The validation of all of a wave's emulators, and the warnings that it calls for. */
public record WaveSkill(List<Score> scores) {
  /** If no emulator explains this share of its variance, the rows are probably shuffled. */
  private static final double LEAST_R2 = 0.3;

  /** The skewness of an exponential distribution. */
  private static final double SKEWED = 2;

  /** An emulator that explains this share has little to gain from a transform. */
  private static final double EXACT = 0.99;

  /**
   * One emulator's validation.
   *
   * @param status what was done about it, such as {@code inflated}
   * @param inflation the factor on its variance
   * @param skewness that of the members' values
   */
  public record Score(OutputId id, Skill skill, String status, double inflation, double skewness)
      implements Serializable {
    @Override
    public String toString() {
      String remedy =
          status.equals("inflated")
              ? "sd widened by " + Text.rounded(Math.sqrt(inflation), 3)
              : status;
      return Text.format("%s (%d of %d, %s)", id, skill.covered(), skill.runs(), remedy);
    }
  }

  /** Returns the share of all the left-out runs that lie inside their 95% intervals. */
  public double coverage() {
    double covered = scores.stream().mapToLong(score -> score.skill().covered()).sum();
    return covered / Math.max(1, scores.stream().mapToLong(score -> score.skill().runs()).sum());
  }

  /** Suggests the settings that some emulators lack. */
  public void advise(int wave, EmulatorChoices emulators, Warnings warnings) {
    List<OutputId> skewed =
        scores.stream()
            .filter(score -> Math.abs(score.skewness()) > SKEWED && score.skill().r2() < EXACT)
            .map(Score::id)
            .filter(id -> emulators.of(id.metric()).transform() == EmulatorSpec.Transform.NONE)
            .toList();
    if (!skewed.isEmpty()) {
      warnings.warn(
          Text.format(
              "in wave %d, some outputs are skewed, so their emulators' errors are far from normal:"
                  + " %s. Set emulator.transform: auto.",
              wave, Text.list(skewed)));
    }
    List<String> noisy =
        scores.stream()
            .map(score -> score.id().metric())
            .distinct()
            .filter(metric -> emulators.of(metric).noise() != null)
            .toList();
    if (!noisy.isEmpty()) {
      warnings.warn(
          Text.format(
              "with emulator.noise, predictions of %s leave that noise out. If the observations are"
                  + " one noisy realisation too, add it to the metric's error, or repeat rows of"
                  + " the design and set noise: replicates. Otherwise the truth may be ruled out.",
              Text.list(noisy)));
    }
  }

  /** Warns of overconfident emulators, the worst first, and of a wave with no skill at all. */
  public void warn(int wave, Location design, Warnings warnings) {
    List<Score> overconfident =
        scores.stream()
            .filter(score -> score.skill().isOverconfident())
            .sorted(Comparator.comparingDouble(score -> score.skill().coverage()))
            .toList();
    if (!overconfident.isEmpty()) {
      warnings.warn(
          Text.format(
              "in wave %d, coverage is under 90%% for %,d of %s: %s. The table scores has them all;"
                  + " more members or a transform may help.",
              wave,
              overconfident.size(),
              Text.count(scores.size(), "emulator"),
              Text.list(overconfident)));
    }
    double best =
        scores.stream()
            .mapToDouble(score -> score.skill().r2())
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    if (best < LEAST_R2) {
      warnings.warn(
          Text.format(
              "no emulator of wave %d predicts much better than the ensemble's mean. Check that"
                  + " each row of %s belongs to its member.",
              wave, design));
    }
  }
}
