package dev.winnow.diagnosis;

import dev.winnow.match.Rule;
import dev.winnow.metric.OutputId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Compares the effects of a wave's outputs, and gives each a verdict. */
public final class Verdicts {
  public static final String USEFUL = "useful";
  public static final String UNINFORMATIVE = "uninformative";
  public static final String NEVER_MATCHED = "never matched";

  /** An output that rules out less than this share is uninformative. */
  public static final double LEAST_USEFUL = 0.01;

  /** Another wave is worth running if exact emulators would rule out more than this share. */
  private static final double WORTH_A_WAVE = 0.25;

  private final OutputEvaluation evaluation;
  private final List<Effect> effects;
  private final Rule rule;
  private final List<Row> rows;

  /**
   * One output's verdict.
   *
   * @param share the share of what reaches the wave that it puts above the cutoff
   * @param alone the share that the wave rules out, and would keep but for this output
   */
  public record Row(Effect effect, double share, double alone, String verdict) {}

  /**
   * Gives the verdicts.
   *
   * @param search is given the outputs that no sampled point matches, the nearest first, and
   *     returns those that some other point does
   */
  public Verdicts(
      OutputEvaluation evaluation,
      List<Effect> effects,
      Rule rule,
      UnaryOperator<List<OutputId>> search) {
    this.evaluation = evaluation;
    this.effects = effects;
    this.rule = rule;
    Set<OutputId> matched =
        Set.copyOf(
            search.apply(
                effects.stream()
                    .filter(effect -> effect.least() > rule.cutoff())
                    .sorted(Comparator.comparingDouble(Effect::least))
                    .map(Effect::output)
                    .toList()));
    int[] exceeded = counts(Effect::above, evaluation.reaching().length);
    rows = effects.stream().map(e -> row(e, exceeded, matched.contains(e.output()))).toList();
  }

  /** Returns a row for each effect, in their order. */
  public List<Row> rows() {
    return rows;
  }

  /** Returns whether some point that is kept matches every output comfortably. */
  public boolean isComfortable() {
    return Arrays.stream(counts(Effect::far, evaluation.kept().length))
        .anyMatch(count -> count == 0);
  }

  /** Returns the verdicts in brief. */
  public Diagnosis.Outputs brief() {
    int kept = evaluation.kept().length;
    int dominated = (int) effects.stream().filter(Effect::emulatorDominates).count();
    long lost =
        Arrays.stream(counts(Effect::doubtful, kept)).filter(n -> n > rule.allowed()).count();
    return new Diagnosis.Outputs(
        with(USEFUL).size(),
        with(UNINFORMATIVE).size(),
        with(NEVER_MATCHED).size(),
        with(NEVER_MATCHED).stream()
            .sorted(Comparator.comparingDouble(Effect::least).reversed())
            .limit(Diagnosis.MAX_NAMED)
            .map(Effect::output)
            .toList(),
        dominated,
        kept == 0 ? null : (double) lost / kept,
        kept > 0 && (dominated > rule.allowed() || lost > WORTH_A_WAVE * kept));
  }

  private List<Effect> with(String verdict) {
    return rows.stream().filter(row -> row.verdict().equals(verdict)).map(Row::effect).toList();
  }

  private Row row(Effect effect, int[] exceeded, boolean matchedElsewhere) {
    double share = (double) effect.above().cardinality() / exceeded.length;
    long alone = effect.above().stream().filter(i -> exceeded[i] == rule.allowed() + 1L).count();
    String verdict = share < LEAST_USEFUL ? UNINFORMATIVE : USEFUL;
    return new Row(
        effect,
        share,
        (double) alone / exceeded.length,
        effect.least() > rule.cutoff() && !matchedElsewhere ? NEVER_MATCHED : verdict);
  }

  /** Returns, for each point, how many outputs mark it. */
  private int[] counts(Function<Effect, BitSet> marks, int points) {
    int[] counts = new int[points];
    effects.forEach(effect -> marks.apply(effect).stream().forEach(point -> counts[point]++));
    return counts;
  }
}
