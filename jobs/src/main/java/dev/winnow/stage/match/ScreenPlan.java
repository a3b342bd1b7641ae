package dev.winnow.stage.match;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EncodedEmulator;
import dev.winnow.match.Criterion;
import dev.winnow.match.Rule;
import dev.winnow.match.Screen;
import dev.winnow.match.UndefinedImplausibility;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.Target;
import dev.winnow.space.Space;
import dev.winnow.stage.tables.EmulatorStore;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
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

  /** One wave's tests. Its emulators stay restored, for the plans of later waves. */
  public static final class Wave implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<Target> targets;
    private final EmulatorStore store;
    private final Rule rule;
    private final Space space;
    private transient @Nullable List<Emulator> restored;
    private transient @Nullable WaveCriteria criteria;

    Wave(List<Target> targets, EmulatorStore store, Rule rule, Space space) {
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
    synchronized WaveCriteria criteria() {
      if (criteria == null) {
        criteria = with(EncodedEmulator.over(space, restored()));
      }
      return criteria;
    }

    /** Returns criteria that take the emulators' own inputs, at which nothing is fixed. */
    WaveCriteria criteriaOnInputs() {
      return with(restored());
    }

    private synchronized List<Emulator> restored() {
      if (restored == null) {
        restored = store.keep(targets.stream().map(Target::id).toList());
      }
      return restored;
    }

    private WaveCriteria with(List<Emulator> emulators) {
      return new WaveCriteria(
          IntStream.range(0, targets.size())
              .mapToObj(o -> Criterion.of(emulators.get(o), targets.get(o)))
              .toList(),
          rule);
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
