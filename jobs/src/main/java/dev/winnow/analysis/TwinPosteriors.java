package dev.winnow.analysis;

import dev.winnow.base.InputException;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.EncodedEmulator;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.emulator.training.MetricTrainer;
import dev.winnow.emulator.training.Trained;
import dev.winnow.emulator.training.TrainingPlan;
import dev.winnow.engine.Engine;
import dev.winnow.match.Criterion;
import dev.winnow.match.HeldOutRuns;
import dev.winnow.match.PerfectModel;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.EmulatedModel;
import dev.winnow.model.InMemoryTable;
import dev.winnow.model.PriorDomain;
import dev.winnow.model.WeightedSummary;
import dev.winnow.numeric.Order;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Seeds;
import dev.winnow.posterior.Posterior;
import dev.winnow.posterior.Problem;
import dev.winnow.posterior.SamplerType;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.match.TrainedWaves;
import dev.winnow.stage.match.WaveRisk;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.tables.ValidationTable;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.CalibrationSettings;
import dev.winnow.study.Study;
import dev.winnow.table.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;

/**
 * Finds the posterior of some members taken as the truth, and where each truth lies in its own. The
 * emulators are trained again without a few of those members at a time.
 */
final class TwinPosteriors {
  /** The share of the members that one training does without. */
  private static final double LEFT_OUT = 0.1;

  private static final double PARTICLES = 1000;

  /** Below this share of truths inside 90% intervals, the posteriors are too narrow. */
  private static final double LEAST_COVERAGE = 0.8;

  private final Session session;
  private final Study study;
  private final WaveRisk risk;
  private final AnalysisBasis.Prior prior;
  private final List<String> members;
  private final Design design;
  private final TrainingPlan plan;
  private final Map<String, List<MetricTrainer.Job>> jobs;
  private final Map<OutputId, double[]> values = new HashMap<>();

  private record Training(MetricTrainer trainer, List<MetricTrainer.Job> jobs)
      implements Serializable {}

  private record Fitted(
      OutputId id, EmulatorState state, ValidationTable.Entry check, boolean sitsOut)
      implements Serializable {}

  private record Truth(int member, double[] values, List<Target> targets) implements Serializable {}

  /** All that the truths which were left out together have in common. */
  private record Fold(
      AnalysisBasis.Prior prior, List<EmulatorState> states, ErrorCovariance errors, long seed)
      implements Serializable {
    /**
     * Returns, for each ordered parameter, its truth, three quantiles and the share below the
     * truth.
     */
    Map<String, double[]> ranks(Truth truth) {
      Space space = prior.space();
      List<Emulator> emulators = EncodedEmulator.over(space, Emulators.restoreAll(states));
      List<Emulator> facing =
          IntStream.range(0, emulators.size())
              .mapToObj(o -> Criterion.of(emulators.get(o), truth.targets().get(o)).emulator())
              .toList();
      Problem problem =
          new Problem(
                  prior.domain(),
                  new EmulatedModel(facing, false),
                  truth.targets(),
                  points -> new int[0])
              .with(errors);
      CalibrationSettings settings =
          new CalibrationSettings(
              SamplerType.SMC.key(),
              new AnalysisScope(false, false, 0, List.of()),
              new TreeMap<>(Map.of("particles", PARTICLES)));
      Posterior posterior =
          Posterior.find(settings, () -> problem, List.of(), Seeds.derive(seed, truth.member()));
      double[] point = space.toUnit(truth.values(), truth.member());
      Map<String, double[]> ranks = new LinkedHashMap<>();
      for (int p = 0; p < point.length; p++) {
        int own = p;
        Parameter parameter = space.tuned().get(p);
        WeightedSummary band = posterior.marginal(space, p);
        double below =
            Arrays.stream(posterior.points()).filter(one -> one[own] < point[own]).count();
        if (!parameter.unordered()) {
          ranks.put(
              parameter.name(),
              new double[] {
                truth.values()[space.names().indexOf(parameter.name())],
                band.low(),
                band.median(),
                band.high(),
                below / posterior.points().length
              });
        }
      }
      return ranks;
    }
  }

  TwinPosteriors(
      Session session, TrainedWaves.Trained wave, WaveRisk risk, AnalysisBasis.Prior prior) {
    this.session = session;
    this.risk = risk;
    this.prior = prior;
    study = session.study();
    members = wave.reduced().facts().roster().members();
    design = wave.inputs().design();
    plan = session.trainingPlan(wave.inputs().wave(), design, members);
    List<Output> outputs = MetricTable.read(session.folder(wave.reduced()));
    outputs.forEach(output -> values.put(output.id(), output.values()));
    jobs = plan.jobs(outputs);
    jobs.keySet().retainAll(risk.targets().stream().map(target -> target.id().metric()).toList());
  }

  /** Adds the table of ranks for at most so many members, and its figures. */
  void add(AnalysisResult found, int most) {
    int[] truths = truths(most);
    InMemoryTable table =
        found.add(
            InMemoryTable.of("twin-ranks", "member parameter", "", "truth p05 median p95 rank"));
    int together = (int) Math.max(1, LEFT_OUT * members.size());
    int folds = (truths.length + together - 1) / together;
    for (int fold = 0; fold < folds; fold++) {
      int[] held =
          Arrays.copyOfRange(
              truths, fold * truths.length / folds, (fold + 1) * truths.length / folds);
      List<Map<String, double[]>> ranks = calibrate(held);
      for (int t = 0; t < held.length; t++) {
        String member = members.get(held[t]);
        ranks.get(t).forEach((parameter, row) -> table.add(member, parameter, row));
      }
    }
    double coverage =
        Arrays.stream(table.column("rank"))
            .map(rank -> rank >= 0.05 && rank <= 0.95 ? 1 : 0)
            .average()
            .orElse(Double.NaN);
    found.figure("posteriors", truths.length);
    found.figure("coverage", coverage);
    if (coverage < LEAST_COVERAGE) {
      found
          .cautions()
          .add(
              "The posteriors miss their truths too often. More members or emulator.transform: auto"
                  + " may help; so may priors like the spread of the members.");
    }
  }

  /** A truth needs every value, and must be a point of the prior. */
  private int[] truths(int most) {
    PriorDomain domain = prior.domain();
    Space space = study.space();
    double[] draws = new SeededRandom(study.seed(), "truths").uniforms(members.size());
    int[] truths =
        Arrays.stream(Order.rising(draws))
            .filter(
                m -> risk.targets().stream().noneMatch(target -> Double.isNaN(value(target, m))))
            .filter(
                m ->
                    hasHeldValues(space, physical(m)) && domain.contains(space.toUnit(physical(m))))
            .limit(most)
            .toArray();
    if (truths.length == 0) {
      throw new InputException(
          "--calibrate",
          "no member can be a truth: each lacks an output, lies outside the prior, or differs from"
              + " a fixed parameter's value.",
          "Free the fixed parameters for this test, or leave out --calibrate.");
    }
    return truths;
  }

  private static boolean hasHeldValues(Space space, double[] run) {
    double[] held = space.fromUnit(space.toUnit(run));
    return IntStream.range(0, run.length)
        .allMatch(
            p ->
                space.parameters().get(p).tuned()
                    || space.parameters().get(p).agree(run[p], held[p]));
  }

  private double[] physical(int member) {
    return design.values()[design.rowsOf(List.of(members.get(member)))[0]];
  }

  private double value(Target target, int member) {
    return Objects.requireNonNull(values.get(target.id()))[member];
  }

  private List<Map<String, double[]>> calibrate(int[] held) {
    Map<OutputId, Fitted> fitted = train(held);
    List<Target> all = risk.targets();
    for (Target target : all) {
      if (!fitted.containsKey(target.id())) {
        throw new InputException(
            "--calibrate",
            target.id() + " cannot be emulated once some members are left out.",
            "Run more members, or leave out --calibrate.");
      }
    }
    List<Fitted> own =
        all.stream().map(target -> Objects.requireNonNull(fitted.get(target.id()))).toList();
    ErrorCovariance errors =
        risk.stated()
            .sharing(
                HeldOutRuns.of(own.stream().map(one -> one.check().inflated()).toList())
                    .shared(all)
                    .loadings())
            .excusing(o -> own.get(o).sitsOut());
    Engine engine = session.engine();
    Broadcast<Fold> fold =
        engine.broadcast(
            new Fold(prior, own.stream().map(Fitted::state).toList(), errors, study.seed()));
    List<Map<String, double[]>> ranks =
        engine.map(
            new Engine.Meter<Truth>("twin", "posterior", truth -> 1),
            Arrays.stream(held).mapToObj(this::observe).toList(),
            truth -> fold.value().ranks(truth));
    fold.destroy();
    return ranks;
  }

  /** A learnt discrepancy has a size drawn from its prior. */
  private Truth observe(int member) {
    SeededRandom randoms = new SeededRandom(study.seed(), "observations", member);
    ErrorCovariance stated = risk.stated();
    double[] scales =
        stated.learnt().stream()
            .mapToDouble(one -> one.scale() * Math.abs(randoms.normal()))
            .toArray();
    double[] errors = stated.at(new double[stated.size()], scales).draw(randoms);
    List<Target> observed = new ArrayList<>();
    for (Target target : risk.targets()) {
      double value = value(target, member) + errors[observed.size()];
      observed.add(
          new Target(target.id(), PerfectModel.about(target.accepted(), value), target.sd()));
    }
    return new Truth(member, physical(member), observed);
  }

  /** Trains without some members, and without any others at the same points. */
  private Map<OutputId, Fitted> train(int[] held) {
    double[][] rows = plan.design();
    int[] kept =
        IntStream.range(0, rows.length)
            .filter(
                m -> Arrays.stream(held).noneMatch(truth -> Arrays.equals(rows[m], rows[truth])))
            .toArray();
    List<String> names = Arrays.stream(kept).mapToObj(members::get).toList();
    List<Training> tasks = new ArrayList<>();
    jobs.forEach(
        (metric, own) -> {
          MetricTrainer trainer = plan.of(metric).members(kept);
          List<MetricTrainer.Job> fewer = own.stream().map(job -> job.members(kept)).toList();
          Engine.divide(fewer, trainer.spec().isJoint() ? 1 : session.engine().cores())
              .forEach(some -> tasks.add(new Training(trainer, some)));
        });
    return session
        .engine()
        .map(
            new Engine.Meter<Training>("twin train", "output", task -> task.jobs().size()),
            tasks,
            task ->
                task.trainer().train(task.jobs()).stream()
                    .flatMap(one -> fitted(one, names))
                    .toList())
        .stream()
        .flatMap(List::stream)
        .collect(Collectors.toMap(Fitted::id, one -> one));
  }

  private static Stream<Fitted> fitted(Trained output, List<String> members) {
    return output instanceof Trained.Validated fit
        ? Stream.of(
            new Fitted(
                fit.id(),
                fit.emulator().state(),
                ValidationTable.Entry.of(fit, members),
                fit.sitsOut()))
        : Stream.empty();
  }
}
