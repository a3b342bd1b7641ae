package dev.winnow.stage.match;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.diagnosis.CombinedImplausibility;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.EncodedEmulator;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.match.Criterion;
import dev.winnow.match.FailureTest;
import dev.winnow.match.JointTest;
import dev.winnow.match.Margin;
import dev.winnow.match.Rule;
import dev.winnow.match.Screen;
import dev.winnow.match.UndefinedImplausibility;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.Target;
import dev.winnow.space.Space;
import dev.winnow.stage.tables.EmulatorStore;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The emulators, targets and rules that are sent to executors for the screen. Stored emulators are
 * far smaller than working ones, so each JVM restores them, once.
 */
public final class ScreenPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Space space;
  private final long seed;
  private final int sample;
  private final List<Wave> waves;
  private transient @Nullable Screen screen;

  /** A stored {@link FailureTest}. */
  record Failures(EmulatorState classifier, double scale) implements Serializable {}

  /** One wave's tests. Its emulators stay restored, for the plans of later waves. */
  public static final class Wave implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<Target> targets;
    private final EmulatorStore store;
    private final Rule rule;
    private final Space space;
    private final @Nullable JointTest joint;
    private final @Nullable Failures failures;
    private transient @Nullable List<Emulator> restored;
    private transient @Nullable WaveCriteria criteria;

    Wave(
        List<Target> targets,
        EmulatorStore store,
        Rule rule,
        Space space,
        @Nullable JointTest joint,
        @Nullable Failures failures) {
      this.joint = joint;
      this.failures = failures;
      this.space = space;
      this.targets = List.copyOf(targets);
      this.store = store;
      this.rule = rule;
    }

    /** Returns the targets of the outputs in use. */
    List<Target> targets() {
      return targets;
    }

    public Rule rule() {
      return rule;
    }

    /** Returns the criteria of some metrics alone, of which so many outputs may miss. */
    public WaveCriteria criteria(Predicate<String> metrics, int allowed) {
      return new WaveCriteria(
          IntStream.range(0, targets.size())
              .filter(o -> metrics.test(targets.get(o).id().metric()))
              .mapToObj(criteria().criteria()::get)
              .toList(),
          new Rule(rule.cutoff(), allowed));
    }

    /** Returns the criteria, which take the space's points. */
    public synchronized WaveCriteria criteria() {
      if (criteria == null) {
        criteria = with(trained -> EncodedEmulator.over(space, trained));
      }
      return criteria;
    }

    /** Returns criteria that take the emulators' own inputs, at which nothing is fixed. */
    WaveCriteria criteriaOnInputs() {
      return with(UnaryOperator.identity());
    }

    private synchronized List<Emulator> restored() {
      if (restored == null) {
        restored = store.keep(targets.stream().map(Target::id).toList());
      }
      return restored;
    }

    private WaveCriteria with(UnaryOperator<List<Emulator>> encoding) {
      List<Emulator> emulators = encoding.apply(restored());
      return new WaveCriteria(
          IntStream.range(0, targets.size())
              .mapToObj(o -> Criterion.of(emulators.get(o), targets.get(o)))
              .toList(),
          rule,
          joint,
          failures == null
              ? null
              : new FailureTest(
                  encoding.apply(List.of(Emulators.restore(failures.classifier()))).get(0),
                  failures.scale()));
    }
  }

  ScreenPlan(Space space, long seed, int sample, List<Wave> waves) {
    this.space = space;
    this.seed = seed;
    this.sample = sample;
    this.waves = List.copyOf(waves);
  }

  public List<Wave> waves() {
    return waves;
  }

  /** Returns whether some wave rules out where the model is predicted to fail. */
  public boolean avoidsFailures() {
    return waves.stream().anyMatch(wave -> wave.failures != null);
  }

  /** Returns the rows of those points at which no wave predicts that. */
  public int[] viable(double[][] points) {
    IntStream rows = IntStream.range(0, points.length);
    for (Wave wave : waves) {
      FailureTest test = wave.failures == null ? null : wave.criteria().failures();
      if (test != null) {
        double[] values = test.implausibility(points);
        rows = rows.filter(row -> values[row] <= wave.rule.cutoff());
      }
    }
    return rows.toArray();
  }

  /** Returns the implausibility over all its waves, with these criteria for the last. */
  CombinedImplausibility combined(UnaryOperator<WaveCriteria> last) {
    List<CombinedImplausibility.Wave> all = new ArrayList<>();
    for (Wave wave : waves) {
      all.add(
          new CombinedImplausibility.Wave(
              wave.targets.stream().map(Target::id).toList(),
              all.size() == waves.size() - 1 ? last.apply(wave.criteria()) : wave.criteria()));
    }
    return new CombinedImplausibility(all);
  }

  /** Writes the sample of what its waves keep, and on request some points just outside that. */
  void write(Folder folder, Screen.Sample kept, boolean withMargin) {
    NroyRegion.write(folder, waves.size(), space, kept.points(), kept.implausibility());
    if (withMargin) {
      NroyRegion.writeMargin(
          folder, waves.size(), space, Margin.of(criteria(), space, kept.points(), seed));
    }
  }

  List<WaveCriteria> criteria() {
    return waves.stream().map(Wave::criteria).toList();
  }

  /** Applies the work to the screen, and names the output if it meets a NaN. */
  public <R> R apply(Function<Screen, R> work) {
    try {
      return work.apply(screen());
    } catch (UndefinedImplausibility e) {
      throw new InputException(
          "wave " + (e.wave() + 1),
          Text.format(
              "the implausibility of %s is not a number.",
              waves.get(e.wave()).targets().get(e.output()).id()),
          "Rescale the metric so that its values and error lie between 1e-150 and 1e150.");
    }
  }

  private synchronized Screen screen() {
    if (screen == null) {
      screen = new Screen(space, seed, criteria(), sample);
    }
    return screen;
  }
}
