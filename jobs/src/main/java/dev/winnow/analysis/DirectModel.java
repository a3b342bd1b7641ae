package dev.winnow.analysis;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.emulator.Prediction;
import dev.winnow.engine.Engine;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.WaveOutputs;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.Model;
import dev.winnow.simulator.RunReducer;
import dev.winnow.simulator.RunReducer.Reading;
import dev.winnow.stage.core.RunRevisions;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.simulate.ScratchSimulator;
import dev.winnow.study.Metric;
import dev.winnow.study.Study;
import dev.winnow.workspace.Fingerprint;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.broadcast.Broadcast;

/** The simulator itself as a {@link Model}. Runs are Spark tasks, and none is made twice. */
final class DirectModel implements LiveModel {
  private static final int MAX_IN_TASK = 128;

  /** The most collocated values that a task holds. */
  private static final int MAX_VALUES = 1 << 23;

  private final Session session;
  private final DirectPlan plan;
  private final DirectPlan.Pilot pilot;
  private final Broadcast<RunReducer> reducer;
  private final SimulatorRunCache cache;
  private final Optional<String> earlier;
  private final List<Output> outputs;
  private final Set<String> asked = new HashSet<>();
  private long failed;
  private String failure;
  private double secondsPerRun = Double.POSITIVE_INFINITY;

  /** Takes its outputs, and the records that it uses, from a pilot run. */
  DirectModel(Session session, DirectPlan plan, DirectPlan.Pilot pilot) {
    this.session = session;
    this.plan = plan;
    this.pilot = pilot;
    failed = pilot.failed();
    failure = pilot.failure();
    RunReducer settled = pilot.reducer();
    settled.warnings().forEach(session.console()::warn);
    Reading own =
        new Reading(settled.outputs().stream().mapToDouble(one -> one.values()[0]).toArray(), "");
    List<Output> all = derive(List.of(own), session.console());
    Set<String> found = all.stream().map(one -> one.id().metric()).collect(Collectors.toSet());
    plan.targets().checkUsed(all.stream().map(Output::id).toList(), found);
    outputs = all.stream().filter(plan::wants).toList();
    List<String> lacking =
        plan.metrics().stream().filter(metric -> !found.contains(metric)).toList();
    if (outputs.isEmpty() || !lacking.isEmpty()) {
      throw plan.study()
          .error(
              "metrics",
              lacking.isEmpty()
                  ? "nothing that the simulator gives has a target."
                  : "the simulator does not give " + Text.list(lacking) + ".",
              "It gives "
                  + Text.list(new TreeSet<>(found))
                  + ". Give targets, or list the metrics to use in the analysis's metrics key.");
    }
    Fingerprint key = plan.runsKey().add(settled.used());
    settled.outputs().forEach(one -> key.add(one.id()));
    cache =
        new SimulatorRunCache(
            session.workspace().folder(RunRevisions.DIRECT_RUNS + key.finish().substring(0, 12)));
    earlier = cache.warning().filter(text -> plan.collocates());
    reducer = session.engine().broadcast(settled);
  }

  @Override
  public List<Output> outputs() {
    return outputs;
  }

  @Override
  public synchronized List<Prediction> predict(double[][] given) {
    double[][] points =
        Stream.of(given).map(plan.study().space()::rounded).toArray(double[][]::new);
    List<String> keys = Stream.of(points).map(ScratchSimulator::key).toList();
    Map<String, Reading> known = cache.find(keys);
    Map<String, double[]> fresh = new LinkedHashMap<>();
    IntStream.range(0, points.length)
        .filter(i -> !known.containsKey(keys.get(i)))
        .forEach(i -> fresh.put(keys.get(i), points[i]));
    run(List.copyOf(fresh.values()), known);

    List<Reading> readings =
        keys.stream().map(key -> Objects.requireNonNull(known.get(key))).toList();
    Map<OutputId, double[]> values = new HashMap<>();
    derive(readings, message -> {}).forEach(output -> values.put(output.id(), output.values()));
    double[] none = new double[points.length];
    List<Prediction> predictions =
        outputs.stream()
            .map(output -> new Prediction(Objects.requireNonNull(values.get(output.id())), none))
            .toList();
    for (int i = 0; i < points.length; i++) {
      int run = i;
      if (asked.add(keys.get(i))
          && predictions.stream().anyMatch(one -> Double.isNaN(one.mean()[run]))) {
        failed++;
        String reason = readings.get(i).failure();
        failure =
            !failure.isEmpty()
                ? failure
                : reason.isEmpty() ? "it gave no value for an output" : reason;
      }
    }
    return predictions;
  }

  /** Slow runs have a task each, and are saved as they end; quick ones share a task's cost. */
  private void run(List<double[]> points, Map<String, Reading> readings) {
    if (points.isEmpty()) {
      return;
    }
    Engine engine = session.engine();
    long records =
        pilot.reducer().blocks().values().stream()
            .flatMap(List::stream)
            .mapToLong(piece -> piece.records().size())
            .sum();
    double most =
        Math.min(Math.min(MAX_IN_TASK, (double) MAX_VALUES / (records + 1)), 1 / secondsPerRun);
    List<List<double[]>> tasks =
        Engine.divide(
            points, Math.max(engine.cores(), (long) Math.ceil(points.size() / Math.max(1, most))));
    Broadcast<RunReducer> sent = reducer;
    long start = System.nanoTime();
    engine.forEach(
        new Engine.Meter<List<double[]>>("simulate", "run", List::size),
        tasks,
        some -> sent.value().read(some),
        (task, found) -> {
          for (int i = 0; i < found.size(); i++) {
            double[] point = tasks.get(task).get(i);
            readings.put(ScratchSimulator.key(point), found.get(i));
            cache.add(ScratchSimulator.key(point), point, found.get(i));
          }
          cache.saveIfDue();
        });
    secondsPerRun =
        (System.nanoTime() - start) / 1e9 * Math.min(engine.cores(), points.size()) / points.size();
  }

  /** Returns all the outputs over some runs, the derived ones too. */
  private List<Output> derive(List<Reading> runs, Warnings warnings) {
    Study study = plan.study();
    RunReducer settled = pilot.reducer();
    SortedMap<String, String> names = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    study.withInputs(plan.metrics()).forEach(name -> names.put(name, name));
    Map<String, List<String>> references = new HashMap<>();
    settled
        .runner()
        .recipes()
        .forEach(recipe -> references.put(recipe.metric(), settled.references().get(recipe.set())));
    Set<OutputId> seen = new HashSet<>();
    WaveOutputs all = new WaveOutputs(study, plan.wave().number(), warnings);
    for (int o = 0; o < settled.outputs().size(); o++) {
      int place = o;
      Output like = settled.outputs().get(o);
      OutputId id =
          new OutputId(
              names.getOrDefault(like.id().metric(), like.id().metric()),
              like.id().site(),
              like.id().part());
      double[] values =
          DoubleStream.concat(
                  runs.stream()
                      .mapToDouble(
                          run -> run.failure().isEmpty() ? run.values()[place] : Double.NaN),
                  Arrays.stream(like.values()).skip(1))
              .map(value -> Double.isFinite(value) ? value : Double.NaN)
              .toArray();
      Output output = new Output(id, values, like.observed(), like.error(), like.lat(), like.lon());
      List<String> others = references.get(id.metric());
      if (seen.add(id) && others == null) {
        all.add(output);
      } else if (others != null) {
        all.addModelOnly(output, others);
      }
    }
    Set<String> given =
        seen.stream().map(OutputId::metric).collect(Collectors.toCollection(HashSet::new));
    for (String name : study.withInputs(plan.metrics())) {
      Metric metric = study.metrics().get(name);
      if (metric != null
          && metric.derivation() != null
          && given.containsAll(metric.inputs())
          && given.add(name)) {
        all.derive(metric);
      }
    }
    return all.sorted();
  }

  @Override
  public void report(AnalysisResult found) {
    long runs = asked.size() + (long) pilot.runs();
    found.figure("runs", (double) runs);
    found.figure("failed", (double) failed);
    earlier.map(StringUtils::capitalize).ifPresent(found.cautions()::add);
    if (failed > 0) {
      found
          .cautions()
          .add(
              Text.format(
                  "%,d of %s of the model failed, and have no weight in the result. In one, %s.",
                  failed, Text.count(runs, "run"), failure));
    }
  }

  @Override
  public void close() {
    cache.close();
    reducer.destroy();
  }
}
