package dev.winnow.analysis;

import dev.winnow.base.Text;
import dev.winnow.diagnosis.OutputEvaluation;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.SharedParts;
import dev.winnow.emulator.training.Skill;
import dev.winnow.engine.Engine;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.EmulatedModel;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.sensitivity.Correlations;
import dev.winnow.sensitivity.Experiment;
import dev.winnow.sensitivity.IndexTables;
import dev.winnow.sensitivity.IndexTables.OfOutput;
import dev.winnow.space.Parameter;
import dev.winnow.stage.core.AnalysisStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.match.SelectedEmulators;
import dev.winnow.stage.match.TrainedWaves;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.tables.ValidationTable;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.Study;
import dev.winnow.table.Design;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.broadcast.Broadcast;

/** Finds how each output depends on each parameter, by the study's method. */
public final class Sensitivities {
  /** Points × outputs that Sobol's design may come to by default. */
  private static final double WORK = 4e8;

  /** The most values that a task holds at once. */
  private static final int MAX_VALUES = 1 << 23;

  /** An emulator's mean variance is taken over so many points. */
  private static final int WITH_VARIANCE = 128;

  private static final double LEAST_R2 = 0.7;

  private final Session session;
  private final Study study;
  private final String method;
  private final AnalysisScope scope;
  private final AnalysisBasis basis;
  private final IndexTables tables;

  private Sensitivities(Session session, AnalysisBasis basis) {
    this.session = session;
    study = session.study();
    method = study.analyses().sensitivityMethod();
    scope = study.analyses().sensitivityScope();
    this.basis = basis;
    tables = new IndexTables(study.space(), method);
  }

  /** Runs whatever is out of date, and returns the summary, whose last analysis is this one. */
  public static Summary run(Session session) {
    AnalysisScope scope = session.study().analyses().sensitivityScope();
    refuseChoices(session.study());
    Step least = scope.simulator() ? null : Step.TRAIN;
    return new Sensitivities(session, AnalysisBasis.prepare(session, "sensitivity", scope, least))
        .publish();
  }

  /** All but Sobol's indices measure a change along a parameter, which needs an order. */
  private static void refuseChoices(Study study) {
    String method = study.analyses().sensitivityMethod();
    for (Parameter one : study.space().tuned()) {
      if (one.unordered() && !method.equals("sobol")) {
        throw study.error(
            "parameters." + one.name(),
            method + " cannot take " + one.name() + ", whose choices have no order.",
            "Use --method sobol, or give the parameter a fixed value.");
      }
    }
  }

  private Summary publish() {
    DirectPlan plan = scope.simulator() ? new DirectPlan(session, study, scope, false) : null;
    Optional.ofNullable(plan).ifPresent(DirectPlan::reportEarlierRuns);
    boolean ofRuns = plan == null && method.equals("r2");
    AnalysisStage stage =
        new AnalysisStage(
            Step.SENSITIVITY,
            fingerprint -> {
              basis.describe(fingerprint.add(method, study.analyses().sensitivitySamples()));
              Optional.ofNullable(plan).ifPresent(own -> own.describe(fingerprint));
            },
            () -> plan != null ? onSimulator(plan) : ofRuns ? onEnsemble() : onEmulators());
    int wave = plan != null ? basis.wave() : waves().get(0);
    return stage.publish(session, method, ofRuns ? "ensemble" : scope.model(), scope.nroy(), wave);
  }

  /**
   * Returns the waves in the order in which to look for a metric. Only the first spans the prior.
   */
  private List<Integer> waves() {
    int last = basis.wave();
    boolean latest = scope.nroy() || scope.wave() > 0;
    return IntStream.rangeClosed(1, last)
        .mapToObj(wave -> latest ? last + 1 - wave : wave)
        .toList();
  }

  /** Returns each wave's emulated outputs, but for metrics that a wave before it in order has. */
  private Map<Integer, List<Output>> outputs() {
    Map<Integer, List<Output>> byWave = new LinkedHashMap<>();
    Set<String> seen = new HashSet<>();
    for (int wave : waves()) {
      List<Output> own =
          MetricTable.read(session.folder(basis.ready().criteria().wave(wave).reduced())).stream()
              .filter(one -> !seen.contains(one.id().metric()))
              .filter(one -> scope.uses(one.id().metric()) && study.isEmulated(one.id().metric()))
              .toList();
      own.forEach(one -> seen.add(one.id().metric()));
      if (!own.isEmpty()) {
        byWave.put(wave, own);
      }
    }
    if (byWave.isEmpty()) {
      throw study.error(
          "sensitivity.metrics",
          "no wave emulates any of these metrics.",
          "Name others, or remove this.");
    }
    return byWave;
  }

  private AnalysisResult onEnsemble() {
    Map<Integer, List<Output>> outputs = outputs();
    outputs.forEach(
        (wave, own) -> {
          TrainedWaves.Trained trained = basis.ready().criteria().wave(wave);
          List<String> members = trained.reduced().facts().roster().members();
          Design design = trained.inputs().design();
          Experiment runs =
              new Correlations(
                  Arrays.stream(design.rowsOf(members))
                      .mapToObj(row -> study.space().toUnit(design.values()[row]))
                      .toArray(double[][]::new));
          own.forEach(output -> tables.add(runs, OfOutput.of(output.id(), runs, output.values())));
        });
    return tables.finish(outputs.values().stream().flatMap(List::stream).toList());
  }

  private AnalysisResult onEmulators() {
    TrainedWaves criteria = basis.ready().criteria();
    Map<Integer, List<Output>> outputs = outputs();
    List<OutputEvaluation.Subject> subjects = new ArrayList<>();
    List<OutputId> poor = new ArrayList<>();
    outputs.forEach(
        (wave, own) -> {
          Map<OutputId, ValidationTable.Entry> checks =
              ValidationTable.read(session.folder(criteria.wave(wave).emulators()));
          for (Output output : own) {
            ValidationTable.Entry check = checks.get(output.id());
            if (check != null) {
              subjects.add(new OutputEvaluation.Subject(output.id(), wave, null));
            }
            if (check != null
                && Skill.of(check.values(), check.mean(), check.sd()).r2() < LEAST_R2) {
              poor.add(output.id());
            }
          }
        });
    int fitting =
        Integer.highestOneBit(
            (int)
                Math.max(
                    1024,
                    Math.min(16_384, WORK / subjects.size() / (study.space().dimensions() + 2))));
    Experiment experiment =
        experiment(basis.prior(false).domain(), Map.of("sobol", fitting, "morris", 500, "oat", 41));
    evaluate(experiment, SelectedEmulators.of(criteria, subjects))
        .forEach(output -> tables.add(experiment, output));

    AnalysisResult found = tables.finish(outputs.values().stream().flatMap(List::stream).toList());
    found.figure("points", experiment.points().length);
    if (!poor.isEmpty()) {
      found
          .cautions()
          .add(
              Text.format(
                  "The indices are those of the emulators, which explain under %s of the variance"
                      + " of %s. More members would help.",
                  Text.share(LEAST_R2), Text.list(poor)));
    }
    if (!scope.nroy() && outputs.keySet().stream().anyMatch(wave -> wave > 1)) {
      found
          .cautions()
          .add(
              "Emulators of a later wave than the first may have been trained on a small part of"
                  + " the prior, and extrapolate beyond it. Consider --within nroy.");
    }
    return found;
  }

  private List<OfOutput> evaluate(Experiment experiment, SelectedEmulators selected) {
    Engine engine = session.engine();
    Broadcast<Experiment> design = engine.broadcast(experiment);
    Broadcast<SelectedEmulators> emulators = engine.broadcast(selected);
    Map<Integer, Integer> members = new HashMap<>();
    waves()
        .forEach(
            wave ->
                members.put(
                    wave,
                    basis
                        .ready()
                        .criteria()
                        .wave(wave)
                        .reduced()
                        .facts()
                        .roster()
                        .members()
                        .size()));
    long values = (long) selected.subjects().size() * experiment.points().length;
    List<List<OfOutput>> parts =
        engine.map(
            new Engine.Meter<List<OutputEvaluation.Subject>>("sensitivity", "output", List::size),
            Engine.divide(
                selected.subjects(), Math.max(2L * engine.cores(), values / MAX_VALUES + 1)),
            some -> {
              Model model =
                  new EmulatedModel(emulators.value().borrow(some, new SharedParts()), false);
              double[][] points = design.value().points();
              List<double[]> means = model.means(points);
              List<Prediction> few =
                  model.predict(Arrays.copyOf(points, Math.min(points.length, WITH_VARIANCE)));
              return IntStream.range(0, some.size())
                  .mapToObj(
                      o ->
                          OfOutput.emulated(
                              some.get(o).id(),
                              design.value(),
                              means.get(o),
                              StatUtils.mean(few.get(o).variance()),
                              members.getOrDefault(some.get(o).wave(), 1)))
                  .toList();
            });
    design.destroy();
    emulators.destroy();
    return parts.stream().flatMap(List::stream).toList();
  }

  private AnalysisResult onSimulator(DirectPlan plan) {
    PriorDomain domain = basis.prior(false).domain();
    Experiment experiment =
        experiment(
            domain, Map.of("sobol", 1024, "morris", 20, "oat", 11, "r2", 20 * domain.size() + 100));
    try (LiveModel model = plan.open(domain)) {
      List<double[]> means = model.means(experiment.points());
      for (int o = 0; o < means.size(); o++) {
        tables.add(experiment, OfOutput.of(model.outputs().get(o).id(), experiment, means.get(o)));
      }
      AnalysisResult found = tables.finish(model.outputs());
      found.figure("points", experiment.points().length);
      model.report(found);
      return found;
    }
  }

  private Experiment experiment(PriorDomain domain, Map<String, Integer> usual) {
    int stated = study.analyses().sensitivitySamples();
    return Experiment.of(
        method,
        domain,
        stated > 0 ? stated : Objects.requireNonNull(usual.get(method)),
        study.seed());
  }
}
