package dev.winnow.diagnosis;

import dev.winnow.match.Risk;
import dev.winnow.metric.OutputId;
import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import dev.winnow.study.ErrorBudget;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches the emulators of all waves so far for what samples cannot show: whether an output can be
 * matched at all, and which target is at odds with the rest.
 *
 * <p>A wrong target and the right ones that it pulls against are equally implausible at the best
 * compromise. They differ in what is left without them: the rest agree once the wrong one has gone.
 * Their least χ² measures that, and is the likelihood test for one shifted value. Their greatest
 * implausibility would not do, as one poor emulator sets a floor under it.
 */
public final class EmptySpaceSearch {
  /** Targets agree if some point has every output within this share of the cutoff. */
  static final double COMFORTABLE = 2.0 / 3;

  /** To be named in a space that is not empty, an output must add at least this to χ²: three sd. */
  private static final double TELLING = 9;

  /** Suspects whose χ² differ by less than this, a likelihood ratio of 20, are tied. */
  private static final double TIE = 6;

  /** An output may decide a point if it is within this factor of the value that does. */
  private static final double ACTIVE = 0.8;

  private static final int KNOWN = 512;
  private static final int MAX_SUSPECTS = 12;
  private static final int MAX_SEARCHED = 50;

  /** The work for one question, as a number of searches at full effort. */
  private static final int MAX_WORK = 12;

  /** Predictions in a search. A space is emptied once, but may remain through many waves. */
  private static final double THOROUGH = 1e7;

  private static final double QUICK = 2e5;

  private final Space space;
  private final CombinedImplausibility combined;
  private final MisfitMinimiser search;

  /** Some outputs, and the least χ² of the rest. */
  private record Removal(List<OutputId> outputs, double misfit) {}

  /** A removal, and the least implausible point after it. */
  private record Tried(Removal removal, MisfitMinimiser.Found rest) {
    boolean restores() {
      return rest.value() <= 1;
    }
  }

  /** Prepares to search some waves, of which the last is the one that was evaluated. */
  public EmptySpaceSearch(
      Space space, long seed, CombinedImplausibility combined, OutputEvaluation evaluation) {
    this.space = space;
    this.combined = combined;
    double[][] anywhere = new Candidates(space, seed).points(LongStream.range(0, KNOWN).toArray());
    List<double[][]> samples =
        evaluation.wave() == 1
            ? List.of(evaluation.kept(), anywhere)
            : List.of(evaluation.kept(), evaluation.reaching(), anywhere);
    List<double[]> known = new ArrayList<>();
    for (int i = 0; i < KNOWN; i++) {
      for (double[][] sample : samples) {
        if (i < sample.length) {
          known.add(sample[i]);
        }
      }
    }
    search =
        new MisfitMinimiser(space, seed, known, evaluation.kept().length == 0 ? THOROUGH : QUICK);
  }

  /** Searches for a point that every wave keeps. */
  public static Optional<double[]> plausiblePoint(
      Space space, long seed, CombinedImplausibility combined) {
    double[][] anywhere = new Candidates(space, seed).points(LongStream.range(0, KNOWN).toArray());
    return Optional.of(
            new MisfitMinimiser(space, seed, List.of(anywhere), THOROUGH).least(combined))
        .filter(best -> best.value() <= 1)
        .map(MisfitMinimiser.Found::point);
  }

  /** Returns those of the last wave's outputs that match at some point which reaches that wave. */
  public List<OutputId> matchable(List<OutputId> outputs) {
    List<OutputId> matchable = new ArrayList<>();
    double limit = search.spent() + MAX_WORK;
    for (int o = 0; o < Math.min(MAX_SEARCHED, outputs.size()) && search.spent() < limit; o++) {
      List<CombinedImplausibility.Wave> waves = new ArrayList<>(combined.waves());
      waves.add(waves.remove(waves.size() - 1).only(Set.of(outputs.get(o)), 0));
      if (search.plausible(new CombinedImplausibility(waves)).value() <= 1) {
        matchable.add(outputs.get(o));
      }
    }
    return matchable;
  }

  /**
   * Looks for a target that strains a space which is not empty. No output may exceed the cutoff
   * here, because that allowance is what hides a wrong target.
   *
   * @param byChance an implausibility that the truth seldom reaches
   */
  public Optional<Conflict> strain(double byChance) {
    double telling =
        Math.max(
            Math.max(Math.sqrt(TELLING), byChance),
            Risk.cutoffOfStatedErrors(combined.outputs().size(), 0, Risk.UNLIKELY));
    CombinedImplausibility strict = combined.strict();
    MisfitMinimiser.Found closest =
        search.minimise(strict, CombinedImplausibility.Sheet::ratio, COMFORTABLE);
    if (closest.value() <= COMFORTABLE) {
      return Optional.empty();
    }
    List<Removal> singles = singles(closest, consensus(combined));
    // Each search starts from the answers before it, so asking again can only do better.
    MisfitMinimiser.Found settled = search.least(strict);
    double best = singles.get(0).misfit();
    if (settled.value() <= COMFORTABLE || remove(List.of()).misfit() < best + telling * telling) {
      return Optional.empty();
    }
    List<Tried> leading =
        singles.stream()
            .filter(one -> one.misfit() <= best + TIE)
            .map(one -> attempt(strict, one))
            .toList();
    return Optional.of(unemptied(settled, suspects(leading, null), false));
  }

  /**
   * Explains a space in which no point was found. If the search finds one after all, the result has
   * that point and no conflicting outputs.
   *
   * @param budgets the errors that the study gives each metric
   * @param byChance an implausibility that the truth seldom reaches
   */
  public Conflict explain(Function<String, ErrorBudget> budgets, double byChance) {
    MisfitMinimiser.Found closest = search.least(combined);
    CombinedImplausibility.Sheet consensus = consensus(combined);
    List<Tried> singles =
        singles(closest, consensus).stream().map(one -> attempt(combined, one)).toList();
    search.remember(closest.point());
    closest = search.least(combined);
    if (closest.value() <= Math.max(1, byChance / combined.cutoff())) {
      return unemptied(closest, List.of(), closest.value() > 1);
    }
    Removal likeliest = singles.get(0).removal();
    List<Tried> restoring = singles.stream().filter(Tried::restores).toList();
    boolean together =
        restoring.isEmpty() || restoring.get(0).removal().misfit() > likeliest.misfit() + TIE;
    List<Conflict.Suspect> suspects =
        suspects(
            together ? List.of(several(likeliest.outputs().get(0))) : restoring,
            new DiscrepancySolver(combined, search, budgets));
    List<OutputId> suspicion = new ArrayList<>(consensus.worstFirst());
    List<OutputId> named = suspects.stream().map(Conflict.Suspect::output).toList();
    suspicion.removeAll(Set.copyOf(named));
    suspicion.addAll(0, named);
    ConflictSet.Result set = new ConflictSet(combined, search, suspicion).find();
    return new Conflict(
        physical(closest),
        closest.value() * combined.cutoff(),
        set.outputs(),
        set.outputs().size(),
        set.smallest(),
        suspects,
        suspects.size(),
        together && suspects.size() > 1,
        restoring.stream()
            .mapToInt(one -> combined.at(one.rest().point()).get(0).mostExceeded())
            .reduce(consensus.mostExceeded(), Math::min),
        false);
  }

  private Conflict unemptied(
      MisfitMinimiser.Found closest, List<Conflict.Suspect> suspects, boolean byChance) {
    return new Conflict(
        physical(closest),
        closest.value() * combined.cutoff(),
        List.of(),
        0,
        false,
        suspects,
        suspects.size(),
        false,
        null,
        byChance);
  }

  /** Returns the results at the point on which most of the judges' outputs agree. */
  private CombinedImplausibility.Sheet consensus(CombinedImplausibility judges) {
    return judges
        .at(search.minimise(judges, CombinedImplausibility.Sheet::dissent, 0).point())
        .get(0);
  }

  private Removal remove(List<OutputId> outputs) {
    CombinedImplausibility rest = combined.without(Set.copyOf(outputs));
    return new Removal(
        outputs, search.minimise(rest, CombinedImplausibility.Sheet::misfit, 0).value());
  }

  private Tried attempt(CombinedImplausibility judges, Removal removal) {
    return new Tried(removal, search.least(judges.without(Set.copyOf(removal.outputs()))));
  }

  /**
   * Removes outputs in turn, from those that may decide the closest point, and returns the
   * likeliest first.
   */
  private List<Removal> singles(
      MisfitMinimiser.Found closest, CombinedImplausibility.Sheet consensus) {
    Map<OutputId, Double> ratios = combined.at(closest.point()).get(0).byOutput();
    List<OutputId> order = new ArrayList<>(consensus.worstFirst());
    order.sort(Comparator.comparing(id -> ratios.getOrDefault(id, 0.0) < ACTIVE * closest.value()));
    List<Removal> removals = new ArrayList<>();
    double limit = search.spent() + MAX_WORK;
    for (OutputId output : order.subList(0, Math.min(MAX_SUSPECTS, order.size()))) {
      if (removals.size() < 2 || search.spent() < limit) {
        removals.add(remove(List.of(output)));
      }
    }
    removals.sort(Comparator.comparingDouble(Removal::misfit));
    return removals;
  }

  /** Removes one output, and then those that dissent most until the rest accept their consensus. */
  private Tried several(OutputId first) {
    CombinedImplausibility.Sheet consensus = consensus(combined.without(Set.of(first)));
    List<OutputId> worst = consensus.worstFirst();
    int tooFew = -1;
    int enough = worst.size();
    while (enough - tooFew > 1) {
      int middle = (tooFew + enough) / 2;
      if (consensus.ratioWithout(Set.copyOf(worst.subList(0, middle))) <= 1) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    List<OutputId> outputs = new ArrayList<>(worst.subList(0, enough));
    outputs.add(0, first);
    for (int o = enough; o > 0 && enough < MAX_SUSPECTS; o--) {
      List<OutputId> fewer = new ArrayList<>(outputs);
      fewer.remove(o);
      outputs =
          search.plausible(combined.without(Set.copyOf(fewer))).value() <= 1 ? fewer : outputs;
    }
    return attempt(combined, remove(outputs));
  }

  private List<Conflict.Suspect> suspects(List<Tried> tried, @Nullable DiscrepancySolver solver) {
    List<Conflict.Suspect> suspects = new ArrayList<>();
    for (Tried one : tried) {
      List<OutputId> outputs = one.removal().outputs();
      double misfit = one.removal().misfit();
      boolean leading = misfit <= tried.get(0).removal().misfit() + TIE;
      double without = one.rest().value() * combined.cutoff();
      Map<OutputId, Conflict.Remedy> remedies =
          solver == null ? Map.of() : solver.remedies(outputs, one.rest());
      for (OutputId output : outputs) {
        suspects.add(new Conflict.Suspect(output, misfit, without, leading, remedies.get(output)));
      }
    }
    return suspects;
  }

  private Map<String, Object> physical(MisfitMinimiser.Found found) {
    return space.named(space.fromUnit(found.point()));
  }
}
