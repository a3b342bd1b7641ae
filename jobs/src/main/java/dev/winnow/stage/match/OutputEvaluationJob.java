package dev.winnow.stage.match;

import dev.winnow.diagnosis.Effect;
import dev.winnow.diagnosis.Forecast;
import dev.winnow.diagnosis.OutputEvaluation;
import dev.winnow.emulator.SharedParts;
import dev.winnow.engine.Engine;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.stage.tables.ValidationTable;
import dev.winnow.study.Eof;
import dev.winnow.study.Metric;
import dev.winnow.study.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;

/**
 * Evaluates every emulated output over samples of the space: on the driver if they are few, or else
 * as Spark tasks.
 */
public record OutputEvaluationJob(Session session, TrainedWaves criteria) {
  private static final int TASKS_PER_CORE = 4;

  /** Returns the results in order of their outputs. */
  OutputEvaluation.Result run(OutputEvaluation evaluate) {
    return run(evaluate, subjects(evaluate.wave()));
  }

  /** Returns the distribution of some outputs over a sample, by the emulators up to a wave. */
  public List<Forecast> forecasts(
      int wave, List<OutputEvaluation.Subject> some, double[][] sample) {
    return run(new OutputEvaluation(wave, 0, Arrays.copyOf(sample, 1), sample), some)
        .forecasts()
        .stream()
        .filter(one -> one.nroyWave() == wave)
        .toList();
  }

  private OutputEvaluation.Result run(
      OutputEvaluation evaluate, List<OutputEvaluation.Subject> some) {
    List<OutputEvaluation.Subject> subjects = withEarlier(some);
    SelectedEmulators selected = SelectedEmulators.of(criteria, subjects);
    List<OutputEvaluation.Result> parts =
        subjects.size() <= OutputEvaluation.OUTPUTS
            ? List.of(evaluate(evaluate, selected, subjects))
            : distribute(evaluate, selected);
    return new OutputEvaluation.Result(
        parts.stream()
            .flatMap(part -> part.effects().stream())
            .sorted(Comparator.comparing(Effect::output))
            .toList(),
        parts.stream()
            .flatMap(part -> part.forecasts().stream())
            .sorted(Comparator.comparing(Forecast::output))
            .toList());
  }

  private static OutputEvaluation.Result evaluate(
      OutputEvaluation evaluate,
      SelectedEmulators selected,
      List<OutputEvaluation.Subject> subjects) {
    SharedParts parts = new SharedParts();
    return evaluate.of(subjects, some -> selected.borrow(some, parts));
  }

  private List<OutputEvaluation.Result> distribute(
      OutputEvaluation evaluate, SelectedEmulators selected) {
    List<OutputEvaluation.Subject> subjects = selected.subjects();
    Engine engine = session.engine();
    Broadcast<OutputEvaluation> points = engine.broadcast(evaluate);
    Broadcast<SelectedEmulators> emulators = engine.broadcast(selected);
    List<OutputEvaluation.Result> parts =
        engine.map(
            new Engine.Meter<List<OutputEvaluation.Subject>>("diagnose", "output", List::size),
            Engine.divide(
                subjects,
                Math.min(
                    subjects.size() / OutputEvaluation.OUTPUTS + 1,
                    (long) TASKS_PER_CORE * engine.cores())),
            some -> evaluate(points.value(), emulators.value(), some));
    points.destroy();
    emulators.destroy();
    return parts;
  }

  /** A metric that the wave lacks keeps its last emulators, whose region holds the present one. */
  public List<OutputEvaluation.Subject> subjects(int last) {
    List<OutputEvaluation.Subject> subjects = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int wave = last; wave >= 1; wave--) {
      if (wave == last || !seen.containsAll(metrics(criteria.wave(wave).inputs()))) {
        List<OutputEvaluation.Subject> own =
            subjectsOf(wave).stream().filter(one -> !seen.contains(one.id().metric())).toList();
        subjects.addAll(own);
        own.forEach(one -> seen.add(one.id().metric()));
      }
    }
    return subjects;
  }

  /** Returns the waves before one that ran its model, whose emulators may join its forecasts. */
  List<Integer> sameModel(int wave) {
    return IntStream.range(1, wave)
        .filter(
            other ->
                RunReuse.isSameModel(criteria.wave(other).inputs(), criteria.wave(wave).inputs()))
        .filter(other -> varied(other).isEmpty() || varied(other).equals(varied(wave)))
        .boxed()
        .toList();
  }

  private List<String> varied(int wave) {
    return criteria.wave(wave).inputs().wave().plan().vary();
  }

  private List<OutputEvaluation.Subject> withEarlier(List<OutputEvaluation.Subject> subjects) {
    Map<Integer, List<Integer>> alike = new HashMap<>();
    Map<Integer, Set<OutputId>> emulated = new HashMap<>();
    List<OutputEvaluation.Subject> joined = new ArrayList<>();
    for (OutputEvaluation.Subject one : subjects) {
      List<Integer> earlier =
          isScore(one.id())
              ? List.of()
              : alike.computeIfAbsent(one.wave(), this::sameModel).stream()
                  .filter(wave -> emulated.computeIfAbsent(wave, this::idsOf).contains(one.id()))
                  .toList();
      joined.add(new OutputEvaluation.Subject(one.id(), one.wave(), one.target(), earlier));
    }
    return joined;
  }

  private Set<OutputId> idsOf(int wave) {
    return subjectsOf(wave).stream().map(OutputEvaluation.Subject::id).collect(Collectors.toSet());
  }

  /** Each wave has its own EOFs, so a score, or what is derived from one, is its wave's alone. */
  private boolean isScore(OutputId id) {
    Study study = session.study();
    return id.namesEof()
        || study.withInputs(List.of(id.metric())).stream()
            .map(study.metrics()::get)
            .filter(Objects::nonNull)
            .map(Metric::recipe)
            .anyMatch(recipe -> recipe != null && recipe.reduction() instanceof Eof);
  }

  private Set<String> metrics(StudyInputs.OfWave inputs) {
    return Stream.concat(
            session.study().metrics().keySet().stream().filter(inputs::has),
            inputs.tabled().stream().map(output -> output.id().metric()))
        .filter(inputs.wave()::uses)
        .distinct()
        .filter(session.study()::isEmulated)
        .collect(Collectors.toSet());
  }

  private List<OutputEvaluation.Subject> subjectsOf(int wave) {
    TrainedWaves.Trained trained = criteria.wave(wave);
    Map<OutputId, Target> targets = TargetTable.read(session.folder(trained.reduced()));
    Set<OutputId> sittingOut = ValidationTable.sittingOut(session.folder(trained.emulators()));
    return criteria.emulatorStore(wave).ids().stream()
        .filter(id -> !sittingOut.contains(id))
        .map(id -> new OutputEvaluation.Subject(id, wave, targets.get(id)))
        .toList();
  }
}
