package dev.winnow.analysis;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.posterior.Comparison;
import dev.winnow.posterior.Posterior;
import dev.winnow.posterior.SamplerType;
import dev.winnow.space.Space;
import dev.winnow.stage.core.AnalysisStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.AnalysisTable;
import dev.winnow.stage.tables.PublishedWave;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.Loop;
import dev.winnow.study.Study;
import dev.winnow.workspace.Summary;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs the simulator on a sample of a result, and compares it with the targets, held out or not.
 */
public final class Evaluation {
  /** The samples that are no method's own. */
  private static final List<String> SAMPLES = List.of("posterior", "nroy", "prior");

  private final Session session;
  private final Study study;

  /** Some points on the unit scale, and where they came from. */
  private record Sample(String name, double[][] points) {}

  private Evaluation(Session session) {
    this.session = session;
    study = session.study();
  }

  /**
   * Returns the summary, whose last analysis is this one.
   *
   * @param source {@code posterior}, {@code nroy}, {@code prior}, or a method of calibration
   */
  public static Summary run(Session session, String source, int members) {
    if (members < 2 || members > Loop.MAX_MEMBERS) {
      throw new InputException(
          "--members " + members,
          "that is out of range.",
          Text.format("Give a number from 2 to %,d.", Loop.MAX_MEMBERS));
    }
    List<String> known = Stream.concat(SAMPLES.stream(), SamplerType.keys().stream()).toList();
    if (!known.contains(source)) {
      throw new InputException(
          "--sample " + source,
          "there is no such sample.",
          "Give one of " + Text.list(known) + ".");
    }
    return new Evaluation(session).publish(source, members);
  }

  private Summary publish(String source, int members) {
    AnalysisScope scope = new AnalysisScope(true, false, 0, List.of());
    AnalysisBasis basis = AnalysisBasis.prepare(session, "evaluate", scope, null);
    DirectPlan plan = new DirectPlan(session, study.withHeldOut(), scope, true);
    plan.reportEarlierRuns();
    PriorDomain domain = basis.prior(false).domain();
    Sample sample = sample(source, members, domain);
    AnalysisStage stage =
        new AnalysisStage(
            Step.EVALUATE,
            fingerprint -> {
              plan.describe(fingerprint);
              Stream.of(sample.points()).forEach(fingerprint::addNumbers);
            },
            () -> compare(plan, domain, sample.points()));
    return stage.publish(
        session, sample.name(), scope.model(), source.equals("nroy"), basis.wave());
  }

  private Sample sample(String source, int members, PriorDomain domain) {
    Space space = study.space();
    SeededRandom randoms = new SeededRandom(study.seed(), "evaluate");
    if (source.equals("prior")) {
      return new Sample(source, domain.draw(members, randoms));
    }
    InMemoryTable table;
    String name = source;
    if (source.equals("nroy")) {
      PublishedWave wave = PublishedWave.open(session, null, Step.MATCH);
      table = InMemoryTable.of(source, "", "", "").withParameters(wave.space());
      for (double[] point :
          wave.region().isEmpty() ? new double[0][] : wave.region().points(wave.space())) {
        table.add(wave.space().cells(wave.space().fromUnit(point)));
      }
    } else {
      List<Summary.Analysis> all =
          session.workspace().published().map(Summary::analyses).orElse(List.of());
      AnalysisTable stored =
          AnalysisTable.find(
              session, all, Posterior.TABLE, source.equals("posterior") ? null : source);
      PublishedWave.warnIfChanged(session, stored.analysis().inputs());
      table = stored.read();
      name = stored.analysis().label();
    }
    List<String> columns = table.columns();
    List<double[]> values =
        columns.containsAll(space.names())
            ? table.rows().stream()
                .map(row -> space.values(of -> row[columns.indexOf(of)]))
                .toList()
            : List.of();
    if (values.isEmpty()
        || values.stream().flatMapToDouble(Arrays::stream).anyMatch(Double::isNaN)) {
      throw new InputException(
          "--sample " + source,
          "that sample is empty, or is of other parameters than the study's.",
          "Run the study or the calibration again.");
    }

    int count = table.rows().size();
    // Every method leaves points of equal weight.
    int[] rows = randoms.resample(Vectors.filled(count, 1), Math.min(members, count));
    return new Sample(
        name,
        Arrays.stream(rows)
            .mapToObj(row -> space.toUnit(values.get(row)))
            .toArray(double[][]::new));
  }

  private AnalysisResult compare(DirectPlan plan, PriorDomain domain, double[][] points) {
    try (LiveModel model = plan.open(domain)) {
      AnalysisResult found = new AnalysisResult();
      Comparison.add(
          found,
          "evaluation",
          plan.targetsOf(model),
          model.predict(points),
          study.heldOut()::contains);
      if (study.heldOut().isEmpty()) {
        found
            .cautions()
            .add(
                "No metric is held out, so this shows only the fit to what was calibrated. Give"
                    + " some metrics held_out: true.");
      }
      found.figure("members", points.length);
      model.report(found);
      return found;
    }
  }
}
