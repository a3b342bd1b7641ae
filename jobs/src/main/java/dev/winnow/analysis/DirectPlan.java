package dev.winnow.analysis;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.engine.Engine;
import dev.winnow.metric.EofBasis;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.metric.TargetErrors;
import dev.winnow.metric.Targets;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.pipeline.Pipeline;
import dev.winnow.simulator.RunFailure;
import dev.winnow.simulator.RunReducer;
import dev.winnow.space.Parameter;
import dev.winnow.stage.core.Provenance;
import dev.winnow.stage.core.RunRevisions;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.HeldRecords;
import dev.winnow.stage.simulate.MemberRunner;
import dev.winnow.stage.simulate.ScratchSimulator;
import dev.winnow.stage.simulate.Simulations;
import dev.winnow.stage.sites.SiteRuns;
import dev.winnow.stage.tables.PatternTable;
import dev.winnow.stage.tables.PublishedWave;
import dev.winnow.stage.tables.ScoreErrorTable;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.Eof;
import dev.winnow.study.Metric;
import dev.winnow.study.Recipe;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The simulators that an analysis runs in place of emulators, and the metrics that it takes from
 * them.
 */
final class DirectPlan {
  private static final int PILOTS = 4;
  private static final int MAX_PILOTS = 32;

  private final Session session;
  private final Study study;
  private final Wave wave;
  private final Targets targets;
  private final Set<String> metrics = new LinkedHashSet<>();
  private final ScratchSimulator scratch;
  private final boolean targeted;

  /** A digest of the EOFs on which runs are projected, if there are any. */
  private final List<String> basisDigest = new ArrayList<>();

  private final Map<OutputId, double[]> scoreErrors = new HashMap<>();

  private final @Nullable SiteRuns array;

  private record Attempt(@Nullable RunReducer reducer, String failure) implements Serializable {}

  /**
   * Checks that they can run.
   *
   * @param targeted whether to pass over metrics that can have no target
   */
  DirectPlan(Session session, Study study, AnalysisScope scope, boolean targeted) {
    this.session = session;
    this.study = study;
    this.targeted = targeted;
    int listed = study.waves().size();
    if (listed == 0) {
      throw noSimulator();
    }
    wave = study.wave(scope.wave() > 0 ? scope.wave() : listed);
    List<SimulatorSpec> specs =
        wave.isSimulated() ? wave.plan().simulators() : study.loop().further().simulators();
    if (specs.isEmpty()) {
      throw noSimulator();
    }
    specs.forEach(spec -> Simulations.check(session, spec));
    targets = new Targets(session.tables(session.console()), study);
    Stream.concat(study.metrics().keySet().stream(), targets.metrics().stream())
        .filter(
            name ->
                study.isEmulated(name)
                    && scope.uses(name)
                    && (wave.uses(name) || study.heldOut().contains(name)))
        .filter(name -> !targeted || mayHaveTarget(name))
        .forEach(metrics::add);
    boolean hasFiles = specs.stream().anyMatch(spec -> spec.hasOutput());
    List<Recipe> recipes =
        study.withInputs(metrics).stream()
            .flatMap(name -> Stream.ofNullable(study.metrics().get(name)))
            .flatMap(metric -> Stream.ofNullable(hasFiles ? metric.recipe() : null))
            .toList();

    if (specs.get(0).isArray()) {
      HeldRecords.check(
          session, study.setsOf(metrics).stream().map(study::set).toList(), List.of());
    }
    array = specs.get(0).isArray() ? SiteRuns.prepare(session, study) : null;
    scratch =
        new ScratchSimulator(
            session.storage(),
            study.tables(),
            study.seed(),
            study.space(),
            specs.stream()
                .filter(spec -> !spec.isArray())
                .map(spec -> MemberRunner.of(session, spec, session.workspace().root()))
                .toList(),
            recipes.stream()
                .flatMap(recipe -> recipe.perSet().stream())
                .map(Recipe::set)
                .distinct()
                .map(study::set)
                .toList(),
            recipes,
            specs.get(0).isArray() ? Map.of() : bases(recipes));
  }

  private InputException noSimulator() {
    return study.error(
        "simulator",
        "the study has no simulator to run.",
        "Add one, for example simulator: {command: [./model]}, or use the emulators.");
  }

  private boolean mayHaveTarget(String name) {
    Metric metric = study.metrics().get(name);
    Recipe recipe = metric == null ? null : metric.recipe();
    return metric == null
        || recipe == null
        || metric.target() != null
        || targets.metrics().contains(name)
        || !study.set(recipe.set()).modelOnly()
        || study.set(recipe.set()).reference() != null;
  }

  /**
   * Single runs have no EOFs of their own, so they take the wave's, which is brought up to date.
   */
  private Map<String, EofBasis> bases(List<Recipe> recipes) {
    Set<String> names =
        recipes.stream()
            .filter(recipe -> recipe.reduction() instanceof Eof)
            .map(Recipe::metric)
            .collect(Collectors.toCollection(TreeSet::new));
    if (names.isEmpty()) {
      return Map.of();
    }
    Summary waves = Pipeline.run(session, Step.REDUCE, null);
    Fingerprint digest = new Fingerprint();
    Map<String, EofBasis> bases = Map.of();
    if (wave.number() <= waves.waves().size()) {
      Folder reduced =
          new PublishedWave(session, waves, waves.waves().get(wave.number() - 1))
              .folder(Step.REDUCE);
      bases = PatternTable.bases(reduced, names, digest);
      scoreErrors.putAll(ScoreErrorTable.read(reduced));
      new TreeMap<>(scoreErrors).values().forEach(digest::addNumbers);
    }
    names.removeAll(bases.keySet());
    if (!names.isEmpty()) {
      throw study.error(
          "metrics." + names.iterator().next(),
          Text.format(
              "wave %d has no EOFs of %s on which to project the runs.",
              wave.number(), Text.list(names)),
          "Name a wave that has them with --wave, or list the other metrics in the analysis's"
              + " metrics key. A held-out metric is in no wave.");
    }
    basisDigest.add(digest.finish());
    return bases;
  }

  /** Returns the model, after its pilot runs. */
  LiveModel open(PriorDomain domain) {
    return array == null
        ? new DirectModel(session, this, settle(domain))
        : ArrayModel.afterPilots(session, array, metrics, domain, this::wants);
  }

  boolean wants(Output output) {
    return (metrics.isEmpty() || metrics.contains(output.id().metric()))
        && (!targeted || targets.of(output).isPresent());
  }

  ErrorCovariance errorsOf(LiveModel model) {
    return TargetErrors.of(
        study, session.tables(session.console()), targetsOf(model), model::outputs, scoreErrors);
  }

  List<Target> targetsOf(LiveModel model) {
    return model.outputs().stream().map(output -> targets.of(output).orElseThrow()).toList();
  }

  Study study() {
    return study;
  }

  Wave wave() {
    return wave;
  }

  Targets targets() {
    return targets;
  }

  /** Returns the metrics that are wanted; if the study names none, all are. */
  Set<String> metrics() {
    return metrics;
  }

  /**
   * Starts the key of the stored runs. It has the first release's revisions for good, since a new
   * key would run the model again.
   */
  Fingerprint runsKey() {
    return describeRuns(new Fingerprint(), RunRevisions.FIRST);
  }

  /**
   * Returns whether the runs' values come from collocation, and not only from the model's tables.
   */
  boolean collocates() {
    return !scratch.recipes().isEmpty();
  }

  /** Adds all that a run's values depend on. */
  private Fingerprint describeRuns(Fingerprint fingerprint, RunRevisions revisions) {
    fingerprint.add(
        revisions.collocate(),
        revisions.reduce(),
        study.seed(),
        study.tables(),
        scratch.recipes(),
        scratch.sets());
    for (Parameter one : study.space().parameters()) {
      fingerprint.add(one.name(), one.min(), one.max(), one.log());
      if (one.discrete() || !one.tuned()) {
        fingerprint.add(one.fixed(), one.integer(), one.choices(), one.sameAs());
      }
    }
    scratch
        .runners()
        .forEach(
            one ->
                fingerprint.add(
                    one.folder().fileName(),
                    one.code(),
                    one.spec().timeout(),
                    one.spec().outputKey(),
                    one.spec().results()));
    basisDigest.forEach(fingerprint::add);
    Provenance.addObserved(session, study, fingerprint);
    return fingerprint;
  }

  /** Adds all that an analysis of them depends on, but for its own settings. */
  void describe(Fingerprint fingerprint) {
    Optional.ofNullable(array).ifPresent(own -> own.describeOutputs(fingerprint));
    describeRuns(fingerprint, revisions())
        .add(
            metrics,
            study.heldOut(),
            wave.rule().cutoff(),
            wave.rule().tau(),
            wave.rule().tolerance())
        .add(wave.rule().furtherKeys());
    fingerprint.add(targets.settings().toArray());
    study.metrics().values().forEach(metric -> fingerprint.add(metric.derivation()));
  }

  /**
   * An analysis keeps the revisions of the stored runs on which it rests. So an upgrade does not
   * redo it, which would run the model, but removing those runs does.
   */
  private RunRevisions revisions() {
    return collocates()
        ? RunRevisions.earlierDirectRuns(session).stream()
            .map(RunRevisions::of)
            .findFirst()
            .orElseGet(RunRevisions::current)
        : RunRevisions.FIRST;
  }

  /** Warns of stored runs that an earlier version collocated. */
  void reportEarlierRuns() {
    if (collocates()) {
      RunRevisions.earlierDirectRuns(session)
          .forEach(folder -> session.console().warn(RunRevisions.warning(folder.location())));
    }
  }

  /** Runs a few pilots, and returns the reducer of the one that covers most, and how many ran. */
  Pilot settle(PriorDomain domain) {
    HeldRecords.check(session, scratch.sets(), scratch.recipes());
    double[][] points = domain.draw(MAX_PILOTS, new SeededRandom(study.seed(), "pilot"));
    ScratchSimulator sent = scratch;
    String failure = "";
    int failed = 0;
    for (int from = 0; from < points.length; from += PILOTS) {
      List<Attempt> attempts =
          session
              .engine()
              .map(
                  new Engine.Meter<double[]>("pilot", "run", point -> 1),
                  List.of(points).subList(from, from + PILOTS),
                  point -> attempt(sent, point));
      List<RunReducer> sound =
          attempts.stream().flatMap(one -> Stream.ofNullable(one.reducer())).toList();
      failed += attempts.size() - sound.size();
      failure =
          attempts.stream()
              .map(Attempt::failure)
              .filter(text -> !text.isEmpty())
              .findFirst()
              .orElse(failure);
      if (!sound.isEmpty()) {
        return new Pilot(
            Collections.max(sound, Comparator.comparingLong(RunReducer::extent)),
            from + PILOTS,
            failed,
            failure);
      }
    }
    throw study.error(
        scratch.runners().get(0).spec().key(),
        Text.format(
            "the model failed at all %d points drawn from the prior, so the likelihood is zero"
                + " wherever it was tried. In one, %s.",
            points.length, failure),
        "Mend the model or the parameters' ranges. winnow simulate keeps each member's folder and"
            + " log.");
  }

  /** What the pilot runs settled, and how many of them failed, with the reason for one. */
  record Pilot(RunReducer reducer, int runs, int failed, String failure) {}

  private static Attempt attempt(ScratchSimulator scratch, double[] point) {
    try {
      return new Attempt(RunReducer.settle(scratch, point), "");
    } catch (RunFailure e) {
      return new Attempt(null, e.reason());
    }
  }
}
