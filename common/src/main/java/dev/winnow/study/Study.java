package dev.winnow.study;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.space.Space;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A study file.
 *
 * @param file where it was read from
 * @param name its name
 * @param seed the source of every random draw
 * @param workspace where its results go
 * @param space its parameters and constraints
 * @param observations its observation sets by name, in the order written, and then the sets of
 *     model-only metrics
 * @param metrics its metrics by name, in the order written
 * @param targets a table of targets for outputs computed elsewhere
 * @param waves its waves, in order
 * @param loop how one wave leads to the next
 * @param candidates how many parameter vectors to screen
 * @param sample the most NROY points to store for each wave
 * @param memory the bytes that emulators may keep in one Java process; 0 to go by its heap
 * @param bins how many the implausibility matrix has along each parameter
 * @param emulators how each metric is emulated
 * @param analyses the settings of calibration and sensitivity analysis
 * @param sites the site array, if there is one
 * @param heldOut the metrics that serve only to check a calibration
 * @param whole if those have been left out of this, the study that has them too
 * @param tables how to read its text tables where they are ambiguous
 * @param places the file and line of each dotted key
 * @param settings the text of each dotted key that has a single value
 */
public record Study(
    Location file,
    String name,
    long seed,
    Location workspace,
    Space space,
    Map<String, ObservationSet> observations,
    Map<String, Metric> metrics,
    @Nullable Location targets,
    List<Wave> waves,
    Loop loop,
    long candidates,
    int sample,
    long memory,
    int bins,
    EmulatorChoices emulators,
    Analyses analyses,
    @Nullable SiteArray sites,
    Set<String> heldOut,
    @Nullable Study whole,
    TableFormat tables,
    Map<String, String> places,
    Map<String, String> settings) {

  /** Returns the study with its held-out metrics and their observations. */
  public Study withHeldOut() {
    return whole == null ? this : whole;
  }

  /** Returns whether a metric is held out, and this study does without it. */
  public boolean omits(String metric) {
    return whole != null && heldOut.contains(metric);
  }

  /** Returns the study without its held-out metrics, and the sets that only they use. */
  public Study withoutHeldOut() {
    if (heldOut.isEmpty()) {
      return this;
    }
    Map<String, Metric> kept = new LinkedHashMap<>(metrics);
    kept.keySet().removeAll(heldOut);
    Map<String, ObservationSet> sets = new LinkedHashMap<>(observations);
    Set<String> idle = setsOf(heldOut);
    idle.removeAll(setsOf(kept.keySet()));
    sets.keySet().removeAll(idle);
    return new Study(
        file,
        name,
        seed,
        workspace,
        space,
        sets,
        kept,
        targets,
        waves,
        loop,
        candidates,
        sample,
        memory,
        bins,
        emulators,
        analyses,
        sites,
        heldOut,
        this,
        tables,
        places,
        settings);
  }

  /** Returns the observation sets on which some metrics rest, directly or through others. */
  public Set<String> setsOf(Collection<String> names) {
    return withInputs(names).stream()
        .flatMap(one -> Stream.ofNullable(metrics.get(one)))
        .flatMap(one -> Stream.ofNullable(one.recipe()))
        .flatMap(recipe -> recipe.perSet().stream())
        .map(Recipe::set)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /**
   * Returns whether a metric is emulated and matched. One that serves only to derive others, or as
   * an emulator's noise, is just stored.
   */
  public boolean isEmulated(String metric) {
    Metric entry = metrics.get(metric);
    Boolean stated = entry == null ? null : entry.match();
    if (stated != null) {
      return stated;
    }
    return !noises().contains(metric)
        && metrics.values().stream().noneMatch(other -> other.inputs().contains(metric));
  }

  /** Returns the metrics that give emulators their noise. */
  public Set<String> noises() {
    return Stream.concat(Stream.of(emulators.usual()), emulators.byMetric().values().stream())
        .flatMap(spec -> Stream.ofNullable(spec.noise()))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns the metrics from which one is derived; none if it is not derived. */
  public List<String> inputsOf(String metric) {
    Metric entry = metrics.get(metric);
    return entry == null ? List.of() : entry.inputs();
  }

  /** Returns these metrics and all from which they are derived, each after its inputs. */
  public Set<String> withInputs(Collection<String> names) {
    Set<String> all = new LinkedHashSet<>();
    names.forEach(name -> addWithInputs(name, all));
    return all;
  }

  private void addWithInputs(String name, Set<String> all) {
    if (!all.contains(name)) {
      inputsOf(name).forEach(input -> addWithInputs(input, all));
      all.add(name);
    }
  }

  /**
   * Returns the wave with this number. Those beyond the list are drawn, and judge like its last.
   */
  public Wave wave(int number) {
    if (number <= waves.size()) {
      return waves.get(number - 1);
    }
    Wave last = waves.get(waves.size() - 1);
    return new Wave(
        number,
        last.key(),
        null,
        null,
        null,
        loop.further(),
        loop.further().metrics(last.metrics()),
        MatchRule.in(loop.rules(), number));
  }

  /** Returns the set with this name, which a recipe has given. */
  public ObservationSet set(String name) {
    return Objects.requireNonNull(observations.get(name));
  }

  /** Returns where a dotted key was written, or the file if it was not. */
  public String place(String key) {
    return places.getOrDefault(key, file.toString());
  }

  /** Returns an error at the line of this key. */
  public InputException error(String key, String problem, String remedy) {
    return new InputException(place(key), problem, remedy);
  }
}
