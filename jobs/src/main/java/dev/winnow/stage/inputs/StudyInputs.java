package dev.winnow.stage.inputs;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.collocate.Ensemble;
import dev.winnow.emulator.training.TrainingPlan;
import dev.winnow.metric.Output;
import dev.winnow.metric.Results;
import dev.winnow.metric.Targets;
import dev.winnow.space.Candidates;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.simulate.RunFolder;
import dev.winnow.stage.simulate.Simulations;
import dev.winnow.study.Metric;
import dev.winnow.study.ModelOutput;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and checks each wave's design, member files, results and targets. They are read and checked
 * for every wave before anything is written, so that most faults are found at once and not after
 * hours of collocation. A simulated wave's are checked as far as they can be, and read when its
 * members have run.
 */
public final class StudyInputs {
  private final Session session;
  private final Study study;
  private final List<Wave> planned;
  private final @Nullable Targets targets;
  private final Set<String> named;
  private final Map<Integer, OfWave> read = new TreeMap<>();

  /**
   * One wave's inputs.
   *
   * @param wave its settings
   * @param design its members' parameters
   * @param ensemble their files, if it has output
   * @param recipes the metrics that it computes from those files
   * @param table where its other metrics were looked for
   * @param tabled the outputs found there
   * @param derived the metrics that it derives from all those, each after its inputs
   * @param failures why its simulators failed on some members
   * @param carried the ids of earlier waves' runs, which end its design
   */
  public record OfWave(
      Wave wave,
      Design design,
      @Nullable Ensemble ensemble,
      List<Recipe> recipes,
      @Nullable Location table,
      List<Output> tabled,
      List<Metric> derived,
      Map<String, String> failures,
      List<String> carried) {

    /** Returns this wave with earlier runs added to its own. */
    public OfWave with(
        Design all, @Nullable Ensemble files, List<Output> values, List<String> ids) {
      return new OfWave(wave, all, files, recipes, table, values, derived, failures, ids);
    }

    /** Returns the observation sets to collocate: all, unless the wave lists its metrics. */
    public List<ObservationSet> sets(Study study) {
      return study.observations().values().stream()
          .filter(
              set ->
                  wave.metrics().isEmpty()
                      || recipes.stream()
                          .flatMap(recipe -> recipe.perSet().stream())
                          .anyMatch(recipe -> recipe.set().equals(set.name())))
          .toList();
    }

    InputException noValues(Study study, String set, String reasons) {
      return study.error(
          study.set(set).key(),
          Text.format("wave %d has no value at any record of %s: %s.", wave.number(), set, reasons),
          Text.format(
              "Check the records' positions and dates against the model's, or list the metrics that"
                  + " the wave can use in %s.metrics.",
              wave.key()));
    }

    public boolean has(String metric) {
      return recipes.stream().anyMatch(recipe -> recipe.metric().equals(metric))
          || tabled.stream().anyMatch(output -> output.id().metric().equals(metric))
          || derived.stream().anyMatch(one -> one.name().equals(metric));
    }

    private OfWave measuring(List<Recipe> computed, @Nullable Location file, List<Output> found) {
      return new OfWave(
          wave, design, ensemble, computed, file, found, List.of(), failures, carried);
    }

    /** Returns this with those of the metrics that it lacks and can derive, in their order. */
    private OfWave deriving(Study study, Set<String> metrics) {
      OfWave all =
          new OfWave(
              wave, design, ensemble, recipes, table, tabled, new ArrayList<>(), failures, carried);
      for (String name : metrics) {
        Metric metric = study.metrics().get(name);
        if (metric != null
            && metric.derivation() != null
            && !has(name)
            && metric.inputs().stream().allMatch(all::has)) {
          all.derived.add(metric);
        }
      }
      return all;
    }

    /** Returns the metric for want of which the wave lacks this one: itself, unless derived. */
    private String wanting(Study study, String metric) {
      return study.inputsOf(metric).stream()
          .filter(input -> !has(input))
          .findFirst()
          .map(input -> wanting(study, input))
          .orElse(metric);
    }
  }

  private StudyInputs(Session session, List<Wave> waves, Step last) {
    this.session = session;
    study = session.study();
    planned = waves.stream().map(wave -> settle(session, wave)).toList();
    Preflight.keys(session, planned, last);
    targets = last.reaches(Step.REDUCE) ? new Targets(tables(), study) : null;
    named = new LinkedHashSet<>(study.metrics().keySet());
    if (targets != null) {
      named.addAll(targets.metrics());
    }
    if (!named.isEmpty()) {
      named.addAll(study.noises());
    }
  }

  /** Reads and checks what these waves need for the stages up to this one. */
  public static StudyInputs read(Session session, List<Wave> waves, Step last) {
    StudyInputs inputs = new StudyInputs(session, waves, last);
    List<Runnable> checks = new ArrayList<>();
    for (Wave wave : inputs.planned) {
      if (!wave.isSimulated()) {
        inputs.readSupplied(wave, checks);
      }
    }
    checks.forEach(Runnable::run);
    for (Wave wave : inputs.planned) {
      if (wave.isSimulated()) {
        Preflight.simulated(session, wave, last);
      } else if (last.reaches(Step.TRAIN) && !wave.plan().reuses()) {
        Design design = inputs.supplied(wave).design();
        TrainingPlan.requireMembers(
            inputs.study, wave, design.file().toString(), design.size(), design.values());
      }
    }
    if (last.reaches(Step.COLLOCATE)) {
      Preflight.comparisons(session, inputs.planned);
    }
    if (last.reaches(Step.MATCH)) {
      inputs.targets().checkErrors();
    }
    if (last.reaches(Step.MATCH) || inputs.planned.stream().anyMatch(Wave::isDrawn)) {
      Study study = inputs.study;
      Candidates.check(study.space(), study.seed(), study.place("constraints"));
    }
    return inputs;
  }

  /** A wave whose design has the metrics in it already has no use for the study's simulator. */
  public static Wave settle(Session session, Wave wave) {
    if (!wave.isSimulated() || wave.isDrawn() || wave.plan().named()) {
      return wave;
    }
    Study study = session.study();
    Table.Source tables = session.tables(session.console());
    Set<String> metrics = new LinkedHashSet<>(study.metrics().keySet());
    metrics.addAll(new Targets(tables, study).metrics());
    study.space().names().forEach(metrics::remove);
    RunFolder folder = new RunFolder(session, wave);
    Results columns =
        new Results(tables, folder.designFile(), folder.design(), study.space(), metrics);
    return columns.outputs().isEmpty() ? wave : wave.supplied();
  }

  /** Returns the waves that the command takes on. */
  public List<Wave> planned() {
    return planned;
  }

  /** Returns the targets, which stages from reduction on have. */
  public Targets targets() {
    return Objects.requireNonNull(targets);
  }

  /** Returns the inputs of a wave that the user ran. */
  public OfWave supplied(Wave wave) {
    return Objects.requireNonNull(read.get(wave.number()));
  }

  /** Reads and checks what a wave's simulators gave. */
  public OfWave simulated(Wave wave, Design design, Simulations.Outcome outcome) {
    List<Runnable> checks = new ArrayList<>();
    OfWave members =
        new OfWave(
            wave,
            design,
            outcome.ensemble(),
            List.of(),
            outcome.results(),
            List.of(),
            List.of(),
            outcome.failures(),
            List.of());
    OfWave whole = withMetrics(members, checks);
    checks.forEach(Runnable::run);
    return whole;
  }

  /** Returns whether the study's waves after so many can bring no metric that those lack. */
  public boolean isTypical(int count) {
    List<Wave> seen = planned.subList(0, count);
    return Stream.concat(planned.stream(), study.waves().stream())
        .filter(wave -> wave.number() > count)
        .allMatch(wave -> seen.stream().anyMatch(other -> givesTheSame(wave, other)));
  }

  private static boolean givesTheSame(Wave wave, Wave other) {
    return wave.isDrawn()
        && wave.plan().simulators().equals(other.plan().simulators())
        && wave.metrics().equals(other.metrics());
  }

  private Table.Source tables() {
    return session.tables(session.console());
  }

  private void readSupplied(Wave wave, List<Runnable> checks) {
    Design design = new RunFolder(session, wave).design();
    ModelOutput output = wave.output();
    if (!design.idDoubt().isEmpty() && (output != null || wave.results() != null)) {
      session.console().warn(design.file() + " " + design.idDoubt());
    }
    Ensemble ensemble =
        output == null
            ? null
            : Ensemble.find(session.storage(), output, design.ids(), design.idsGiven());
    withMetrics(
        new OfWave(
            wave,
            design,
            ensemble,
            List.of(),
            wave.results(),
            List.of(),
            List.of(),
            Map.of(),
            List.of()),
        checks);
  }

  /** Finds each metric's source, and leaves the checks that need the other waves for later. */
  private OfWave withMetrics(OfWave members, List<Runnable> checks) {
    Wave wave = members.wave();
    Design design = members.design();
    Set<String> needed = study.withInputs(asked(study, wave, named));
    List<Recipe> recipes =
        study.metrics().values().stream()
            .map(Metric::recipe)
            .filter(Objects::nonNull)
            .filter(recipe -> members.ensemble() != null && needed.contains(recipe.metric()))
            // A window's ends come before the metric that it bounds.
            .sorted(
                Comparator.comparingInt(
                    recipe -> study.withInputs(List.of(recipe.metric())).size()))
            .toList();
    OfWave computed = members.measuring(recipes, null, List.of()).deriving(study, needed);
    List<String> wanted = needed.stream().filter(metric -> !computed.has(metric)).toList();
    OfWave whole = computed;
    if (targets != null && (!wanted.isEmpty() || recipes.isEmpty())) {
      Location file = Objects.requireNonNullElse(members.table(), design.file());
      Results results = new Results(tables(), file, design, study.space(), wanted);
      OfWave tabled = members.measuring(recipes, file, results.outputs()).deriving(study, needed);
      checks.add(() -> checkMetrics(tabled, results));
      whole = tabled;
    }
    read.put(wave.number(), whole);
    return whole;
  }

  /** Returns the metrics that a wave lists, with their noise, or else all that are named. */
  private static Set<String> asked(Study study, Wave wave, Set<String> named) {
    Set<String> asked = new LinkedHashSet<>(wave.metrics().isEmpty() ? named : wave.metrics());
    study.withInputs(wave.metrics()).stream()
        .filter(study::isEmulated)
        .flatMap(metric -> Stream.ofNullable(study.emulators().of(metric).noise()))
        .forEach(asked::add);
    asked.removeIf(study::omits);
    return asked;
  }

  /** A metric may be in some waves only, but one that is in none is a mistake. */
  private void checkMetrics(OfWave inputs, Results results) {
    Wave wave = inputs.wave();
    List<String> lacking =
        asked(study, wave, named).stream().filter(metric -> !inputs.has(metric)).toList();
    boolean allSeen =
        isTypical((int) planned.stream().takeWhile(one -> read.containsKey(one.number())).count());
    for (String metric : lacking) {
      if (!wave.metrics().isEmpty()
          || (allSeen && read.values().stream().noneMatch(other -> other.has(metric)))) {
        boolean inTargets =
            targets != null
                && targets.metrics().contains(metric)
                && !study.metrics().containsKey(metric);
        throw results.lacks(
            inputs.wanting(study, metric),
            Text.format(
                "Add it to the table, correct its name in %s, or list the metrics to use in"
                    + " %s.metrics.",
                inTargets ? study.targets() : study.file(), wave.key()));
      }
    }
    if (inputs.recipes().isEmpty() && inputs.tabled().isEmpty()) {
      throw noOutputs(study, wave);
    }
    if (!lacking.isEmpty() && wave.isSimulated()) {
      session
          .console()
          .warn(
              Text.format(
                  "the waves of %s do without what their simulators do not give: %s. List the"
                      + " metrics in %s.metrics if that is meant.",
                  wave.key(), Text.list(lacking), wave.key()));
    } else if (!lacking.isEmpty()) {
      session
          .console()
          .warn(
              Text.format(
                  "wave %d does without what %s lacks: %s. List the wave's metrics in %s.metrics if"
                      + " that is meant.",
                  wave.number(), results.file(), Text.list(lacking), wave.key()));
    }
  }

  public static InputException noOutputs(Study study, Wave wave) {
    return study.error(
        wave.key(),
        "wave " + wave.number() + " has no outputs.",
        "Define what to compare under metrics, or name a table's columns there or in targets.");
  }
}
