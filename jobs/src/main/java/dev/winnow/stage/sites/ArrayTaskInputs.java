package dev.winnow.stage.sites;

import dev.winnow.base.InputException;
import dev.winnow.column.SiteSimulator;
import dev.winnow.simulator.JavaModel;
import dev.winnow.site.Period;
import dev.winnow.site.Site;
import dev.winnow.site.SiteEmulator;
import dev.winnow.site.SiteEmulator.Estimate;
import dev.winnow.site.SiteRunner;
import dev.winnow.site.SiteTrial;
import dev.winnow.study.SiteArray;
import dev.winnow.study.SiteArray.Fields;
import dev.winnow.study.SiteArray.Method;
import dev.winnow.study.SiteArray.Tuning;
import dev.winnow.study.Study;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a task needs to run the site array. It is sent once to each executor, which reads a site's
 * environment and builds its emulator the first time that it needs them.
 */
final class ArrayTaskInputs implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Folder folder;
  private final Period period;
  private final Fields fields;
  private final Tuning tuning;
  private final JavaModel simulator;
  private final Map<String, String> options;
  private final List<String> names;
  private final double[][] design;
  private final long seed;
  private transient @Nullable Map<Integer, List<SiteEmulator>> built;

  /** What some runs gave, and how many they were. */
  record Done<T>(List<T> results, SiteRunner.Count count) implements Serializable {}

  /** Takes the stored environments, and the parameters of the 3-D ensemble's members. */
  ArrayTaskInputs(
      Study study, JavaModel simulator, Folder folder, Period period, double[][] design) {
    SiteArray array = Objects.requireNonNull(study.sites());
    this.folder = folder;
    this.period = period;
    this.simulator = simulator;
    this.design = design;
    fields = array.fields();
    tuning = array.tuning();
    options = array.simulator().options();
    names = study.space().names();
    seed = study.seed();
  }

  /** Returns, for each of these vectors of physical values, an estimate at each site of a part. */
  Done<List<Estimate>> predict(int part, List<double[]> vectors) {
    int[] all = IntStream.range(0, design.length).toArray();
    // What diverges in building is counted by winnow sites, where retries cannot change the count.
    List<SiteEmulator> sites =
        built()
            .computeIfAbsent(
                part,
                any ->
                    sites(part).stream()
                        .map(site -> new SiteEmulator(site, design, all, tuning, seed, runner()))
                        .toList());
    SiteRunner runner = runner();
    List<List<Estimate>> results =
        vectors.stream()
            .map(vector -> sites.stream().map(site -> site.predict(vector, runner)).toList())
            .toList();
    return new Done<>(results, runner.count());
  }

  /** Leaves out each of some members in turn, at each site of a part. */
  Done<SiteTrial> validate(int part, List<Integer> members, List<Method> methods) {
    SiteRunner runner = runner();
    List<SiteTrial> trials = new ArrayList<>();
    for (Site site : sites(part)) {
      members.forEach(
          member -> trials.add(SiteTrial.of(site, member, design, tuning, methods, seed, runner)));
    }
    return new Done<>(trials, runner.count());
  }

  private synchronized Map<Integer, List<SiteEmulator>> built() {
    if (built == null) {
      built = new ConcurrentHashMap<>();
    }
    return built;
  }

  private List<Site> sites(int part) {
    return EnvironmentStage.read(folder, part, fields, period, options);
  }

  private SiteRunner runner() {
    try {
      return new SiteRunner(simulator.instance(SiteSimulator.class), names, fields.floor());
    } catch (ReflectiveOperationException e) {
      throw new InputException(
          "sites.simulator.class",
          "its constructor failed: " + Objects.requireNonNullElse(e.getCause(), e) + ".",
          "Mend it.");
    }
  }
}
