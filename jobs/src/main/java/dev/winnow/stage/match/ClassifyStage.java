package dev.winnow.stage.match;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.training.FailureClassifier;
import dev.winnow.metric.OutputId;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.reduce.ReduceStage;
import dev.winnow.stage.tables.EmulatorTable;
import dev.winnow.study.MatchRule;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Learns where the model fails, from a wave's own runs and those of the same model before it. */
public final class ClassifyStage implements CachedStage<ClassifyStage.Facts> {
  private static final OutputId ID = new OutputId("failure", "", "");

  /** A point is ruled out only where failure is the likelier outcome. */
  private static final double EVEN = 0.5;

  private final Study study;
  private final Wave wave;
  private final List<double[]> design = new ArrayList<>();
  private final BitSet failed = new BitSet();

  /**
   * What the classifier predicts of runs that it never saw. With no classifier, the lists are
   * empty.
   *
   * @param ofFailed its prediction for each run that failed
   * @param ofOthers that for each of the others, the greatest first
   * @param parameters those on which it chiefly depends
   */
  public record Facts(
      int failed, List<Double> ofFailed, List<Double> ofOthers, List<String> parameters) {
    boolean hasClassifier() {
      return !ofOthers.isEmpty();
    }

    /** Returns the prediction above which to rule out. It takes at most half of a wave's risk. */
    double threshold(MatchRule rule) {
      return rule.risk() == 0 || !hasClassifier()
          ? EVEN
          : Math.max(EVEN, ofOthers.get((int) (rule.risk() / 2 * ofOthers.size())));
    }

    /** Returns the share of the runs which did not fail that it would rule out. */
    double risk(MatchRule rule) {
      return (double) summary(rule).mistaken() / Math.max(1, ofOthers.size());
    }

    public Summary.Failures summary(MatchRule rule) {
      double threshold = threshold(rule);
      return new Summary.Failures(
          failed,
          (int) ofFailed.stream().filter(chance -> chance > threshold).count(),
          ofOthers.size(),
          (int) ofOthers.stream().filter(chance -> chance > threshold).count(),
          parameters);
    }
  }

  /** Takes the waves before this one, and this one's runs and outputs. */
  public ClassifyStage(
      Session session,
      TrainedWaves earlier,
      StudyInputs.OfWave own,
      Manifest<ReduceStage.Facts> reduced) {
    study = session.study();
    wave = own.wave();
    IntStream.range(1, wave.number())
        .mapToObj(earlier::wave)
        .filter(other -> RunReuse.isSameModel(other.inputs(), own))
        .forEach(other -> add(other.inputs(), other.reduced()));
    add(own, reduced);
  }

  private void add(StudyInputs.OfWave runs, Manifest<ReduceStage.Facts> reduced) {
    EmulatorInputs inputs = new EmulatorInputs(study.space());
    Set<String> usable = Set.copyOf(reduced.facts().roster().members());
    Set<String> carried = Set.copyOf(runs.carried());
    for (int row = 0; row < runs.design().size(); row++) {
      String member = runs.design().ids().get(row);
      if (!carried.contains(member)) {
        failed.set(design.size(), !usable.contains(member));
        design.add(inputs.of(runs.design().values()[row]));
      }
    }
  }

  /** Returns the stored classifier, which takes the emulators' inputs. */
  static EmulatorState classifier(Folder folder) {
    return Objects.requireNonNull(EmulatorTable.read(folder, 0, ID::equals).get(ID));
  }

  @Override
  public Step step() {
    return Step.CLASSIFY;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    fingerprint.about("seed").add(study.seed()).about("the failed members").add(failed);
    fingerprint
        .about("the design or the parameters")
        .add(new EmulatorInputs(study.space()).names());
    design.forEach(fingerprint::addNumbers);
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    double[][] rows = design.toArray(double[][]::new);
    boolean[] labels = new boolean[rows.length];
    failed.stream().forEach(row -> labels[row] = true);
    FailureClassifier found = FailureClassifier.train(rows, labels, study.seed()).orElse(null);
    if (found == null) {
      if (failed.cardinality() >= FailureClassifier.FEWEST) {
        warnings.warn(
            Text.format(
                "up to wave %d, %,d of %s failed, but their parameters do not yet tell them from"
                    + " the others, so nothing is ruled out for it. More runs may show a pattern.",
                wave.number(), failed.cardinality(), Text.count(rows.length, "run")));
      }
      return new Facts(failed.cardinality(), List.of(), List.of(), List.of());
    }
    EmulatorTable.write(folder, 0, Map.of(ID, found.emulator().state()));
    Map<Boolean, List<Double>> chances =
        IntStream.range(0, rows.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> -found.chances()[row]))
            .collect(
                Collectors.partitioningBy(
                    failed::get,
                    Collectors.mapping(row -> found.chances()[row], Collectors.toList())));
    List<String> names = new EmulatorInputs(study.space()).names();
    return new Facts(
        failed.cardinality(),
        chances.getOrDefault(true, List.of()),
        chances.getOrDefault(false, List.of()),
        found.causes(rows).stream().map(names::get).distinct().toList());
  }
}
