package dev.winnow.analysis;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.engine.Engine;
import dev.winnow.match.TwinFractions;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.numeric.Vectors;
import dev.winnow.parquet.Schema;
import dev.winnow.pipeline.Pipeline;
import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import dev.winnow.stage.core.AnalysisStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.match.ScreenPlan;
import dev.winnow.stage.match.WaveRisk;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.Interval;
import dev.winnow.study.Study;
import dev.winnow.workspace.Summary;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.broadcast.Broadcast;

/** Tests a study on its own stored members, each in turn as the truth. It runs no model. */
public final class TwinExperiment {
  /** Points × outputs × members that the shares of the space may cost. */
  private static final double WORK = 2e9;

  private static final int LEAST_POINTS = 500;
  private static final int MAX_POINTS = 50_000;

  private final Session session;
  private final Study study;
  private final Pipeline.Ready waves;
  private final int wave;

  private record Observations(List<List<Interval>> byTwin) implements Serializable {}

  private TwinExperiment(Session session, Pipeline.Ready waves, int wave) {
    this.session = session;
    this.study = session.study();
    this.waves = waves;
    this.wave = wave;
  }

  /**
   * Returns the summary, whose last analysis is this one.
   *
   * @param posteriors for how many members to find a posterior too; 0 for none
   */
  public static Summary run(Session session, int wave, int posteriors) {
    session.workspace().lock(session.console());
    session.workspace().derivedFiles().checkReport();
    Pipeline.Ready waves = Pipeline.prepareStored(session, wave > 1 ? Step.MATCH : Step.TRAIN);
    int count = waves.summary().waves().size();
    if (wave < 1 || wave > count) {
      throw new InputException(
          "--wave " + wave,
          Text.format("the result has %s.", Text.count(count, "wave")),
          Text.format("Give a number from 1 to %d.", count));
    }
    TwinExperiment twin = new TwinExperiment(session, waves, wave);
    AnalysisStage stage =
        new AnalysisStage(
            Step.TWIN,
            fingerprint -> waves.criteria().describe(fingerprint.add(posteriors), wave),
            () -> twin.result(posteriors));
    return stage.publish(session, "members", "emulators", wave > 1, wave);
  }

  private AnalysisResult result(int posteriors) {
    ScreenPlan plan = waves.criteria().plan(wave);
    WaveRisk risk = waves.criteria().risk(wave);
    List<String> members = risk.experiment().runs().members();
    if (members.isEmpty()) {
      throw study.error(
          study.wave(wave).key(),
          "no emulator of wave " + wave + " is in use.",
          "See winnow export STUDY scores.");
    }
    double[][] points = points(risk);
    double[] fractions = Vectors.scaled(kept(plan, risk, points), 1.0 / points.length);
    AnalysisResult found = new AnalysisResult();
    Schema schema =
        Schema.EMPTY
            .with(Schema.Kind.TEXT, "member")
            .with(Schema.Kind.NUMBER, "implausibility")
            .with(Schema.Kind.WHOLE, "kept")
            .with(Schema.Kind.NUMBER, "fraction");
    InMemoryTable twins = found.add(new InMemoryTable("twins", schema, new ArrayList<>()));
    for (int m = 0; m < members.size(); m++) {
      double value = risk.risk().implausibility(m);
      twins.add(members.get(m), value, value <= risk.rule().cutoff() ? 1 : 0, fractions[m]);
    }
    found.figure("twins", members.size());
    found.figure("outputs", risk.targets().size());
    found.figure("cutoff", risk.rule().cutoff());
    found.figure("lost", 1 - StatUtils.mean(twins.column("kept")));
    found.figure("risk", risk.chance());
    found.figure("fraction", StatUtils.percentile(fractions, 50));
    found.figure("points", points.length);
    if (risk.isHigh()) {
      found.cautions().add("The truth is lost too often. Set match.risk: 5%, and try again.");
    }
    if (posteriors > 0) {
      new TwinPosteriors(session, waves.criteria().wave(wave), risk, prior())
          .add(found, posteriors);
    }
    return found;
  }

  /** A later wave's members are drawn from what the waves before it left. */
  private AnalysisBasis.Prior prior() {
    Space space = study.space();
    if (wave == 1) {
      return new AnalysisBasis.Prior(space, null, new double[0][], false, List.of());
    }
    NroyRegion before = waves.regions().get(wave - 2);
    if (before.isEmpty()) {
      throw new InputException(
          "--wave " + wave, "the NROY space is empty before that wave.", "Give an earlier one.");
    }
    return new AnalysisBasis.Prior(
        space, waves.criteria().plan(wave - 1), before.points(space), true, List.of());
  }

  private boolean isTransformed(WaveRisk risk) {
    return risk.targets().stream()
        .anyMatch(
            target ->
                study.emulators().of(target.id().metric()).transform()
                    == EmulatorSpec.Transform.AUTO);
  }

  private double[][] points(WaveRisk risk) {
    double affordable = WORK / risk.targets().size() / risk.experiment().runs().size();
    // A prediction costs about as much as a test for each member, and is then made for each twin.
    affordable /= isTransformed(risk) ? risk.experiment().runs().size() : 1;
    int count = (int) Math.max(LEAST_POINTS, Math.min(MAX_POINTS, affordable));
    if (wave == 1) {
      return new Candidates(study.space(), study.seed())
          .points(LongStream.range(0, count).toArray());
    }
    double[][] sample = prior().sample();
    return Arrays.copyOf(sample, Math.min(count, sample.length));
  }

  private double[] kept(ScreenPlan plan, WaveRisk risk, double[][] points) {
    Engine engine = session.engine();
    boolean transformed = isTransformed(risk);
    Broadcast<ScreenPlan.Wave> tests = engine.broadcast(plan.waves().get(wave - 1));
    Broadcast<Observations> observed =
        engine.broadcast(
            new Observations(
                IntStream.range(0, risk.experiment().runs().size())
                    .mapToObj(risk.experiment()::observed)
                    .toList()));
    List<double[]> parts =
        engine.map(
            new Engine.Meter<List<double[]>>("twin", "point", List::size),
            Engine.divide(List.of(points), 2L * engine.cores()),
            some ->
                new TwinFractions(tests.value().criteria(), observed.value().byTwin(), transformed)
                    .kept(some.toArray(double[][]::new)));
    tests.destroy();
    observed.destroy();
    return parts.stream().reduce((sum, more) -> Vectors.plus(sum, 1, more)).orElseThrow();
  }
}
