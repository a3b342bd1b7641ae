package dev.winnow.stage.match;

import dev.winnow.base.Warnings;
import dev.winnow.diagnosis.Influence;
import dev.winnow.diagnosis.MatrixCells;
import dev.winnow.diagnosis.MatrixSampling;
import dev.winnow.engine.Engine;
import dev.winnow.match.PointEvaluator;
import dev.winnow.match.Screen;
import dev.winnow.match.ScreenTally;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.Target;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.stage.tables.TableCatalogue;
import dev.winnow.study.Study;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Works out what the report needs of the emulators: every wave's implausibility matrix, and which
 * parameters each metric bears on.
 */
public final class MatrixStage implements CachedStage<MatrixStage.Facts> {
  static final String MATRIX = TableCatalogue.MATRIX.key();
  static final String INFLUENCE = TableCatalogue.INFLUENCE.key();

  private static final Schema MATRIX_SCHEMA =
      Schema.EMPTY
          .with(Kind.WHOLE, "wave")
          .with(Kind.TEXT, "x", "y")
          .with(Kind.NUMBERS, "share", "implausibility");
  private static final Schema INFLUENCE_SCHEMA =
      Schema.EMPTY
          .with(Kind.WHOLE, "wave")
          .with(Kind.TEXT, "metric", "parameter")
          .with(Kind.NUMBER, "ruled_out", "explained");

  private final Session session;
  private final Study study;
  private final Space space;
  private final TrainedWaves criteria;
  private final List<NroyRegion> regions;

  /** The number of bins along each parameter. */
  public record Facts(int bins) {}

  /** A metric in the first wave that has it, counted from 0, and points that reach that wave. */
  private record FirstUse(int wave, String metric, double[][] points) implements Serializable {}

  public MatrixStage(Session session, TrainedWaves criteria, List<NroyRegion> regions) {
    this.session = session;
    this.study = session.study();
    this.space = study.space();
    this.criteria = criteria;
    this.regions = regions;
  }

  @Override
  public Step step() {
    return Step.REPORT;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    criteria.describe(fingerprint.about("report.bins").add(study.bins()), regions.size());
    fingerprint.about(TrainedWaves.REGION);
    regions.forEach(region -> fingerprint.add(region.method(), region.fraction()));
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    ScreenPlan tests = criteria.plan(regions.size());
    int outputs = tests.waves().stream().mapToInt(wave -> wave.targets().size()).max().orElse(1);
    MatrixSampling sampling = new MatrixSampling(space, study.seed(), outputs);
    List<Screen.Sample> samples = regions.stream().map(region -> region.sample(space)).toList();
    List<double[]> pool = sampling.pool(samples);
    Broadcast<ScreenPlan> plan = session.engine().broadcast(tests);
    double[][] history = history(plan, pool);
    ScreenTally tally = screen(plan);
    writeInfluence(folder, plan, samples, sampling);
    plan.destroy();

    int bins = study.bins();
    MatrixCells whole = sampling.allowed(bins);
    folder.write(
        MATRIX,
        0,
        MATRIX_SCHEMA,
        rows -> {
          double cutoff = 0;
          for (int w = 0; w < regions.size(); w++) {
            Screen.Sample sample = samples.get(w);
            cutoff = Math.max(cutoff, tests.waves().get(w).rule().cutoff());
            MatrixCells least =
                MatrixCells.unvisited(space, bins)
                    .lower(pool.toArray(double[][]::new), history[w])
                    .lower(sample.points(), sample.implausibility());
            double[][] survivors =
                tally != null && tally.kept(w) > sample.points().length
                    ? new Candidates(space, study.seed()).points(tally.sample(w))
                    : sample.points();
            write(
                rows,
                regions.get(w),
                MatrixCells.counts(space, bins, survivors),
                whole,
                least,
                cutoff);
          }
        });
    return new Facts(bins);
  }

  private void write(
      RowWriter rows,
      NroyRegion region,
      MatrixCells kept,
      MatrixCells whole,
      MatrixCells least,
      double cutoff) {
    List<String> names = space.tunedNames();
    for (int x = 0; x < space.dimensions(); x++) {
      for (int y = 0; y <= x; y++) {
        rows.row(
            region.wave(),
            names.get(x),
            names.get(y),
            kept.shares(x, y, region.fraction(), whole),
            least.least(x, y, kept, cutoff));
      }
    }
  }

  private double[][] history(Broadcast<ScreenPlan> plan, List<double[]> pool) {
    List<double[][]> parts =
        session
            .engine()
            .map(
                new Engine.Meter<double[][]>("matrix", "point", points -> points.length),
                Engine.divide(pool, 2L * session.engine().cores()).stream()
                    .map(part -> part.toArray(double[][]::new))
                    .toList(),
                points ->
                    plan.value()
                        .apply(screen -> PointEvaluator.history(plan.value().criteria(), points)));
    return IntStream.range(0, regions.size())
        .mapToObj(w -> parts.stream().flatMapToDouble(part -> Arrays.stream(part[w])).toArray())
        .toArray(double[][]::new);
  }

  /** Screens the first candidates again, if that finds many more survivors than were stored. */
  private @Nullable ScreenTally screen(Broadcast<ScreenPlan> plan) {
    double[] fractions = regions.stream().mapToDouble(NroyRegion::fraction).toArray();
    long count = MatrixSampling.toScreenAgain(fractions, study.candidates(), study.sample());
    if (count == 0) {
      return null;
    }
    int tasks = 2 * session.engine().cores();
    return session
        .engine()
        .map(
            new Engine.Meter<Integer>("matrix", "part", part -> 1),
            IntStream.range(0, tasks).boxed().toList(),
            part ->
                plan.value()
                    .apply(
                        screen ->
                            screen.run(
                                count * part / tasks,
                                count * (part + 1) / tasks,
                                MatrixSampling.SURVIVORS)))
        .stream()
        .reduce(ScreenTally::merge)
        .orElseThrow();
  }

  /** Later, the region's own correlations would pass for a metric's influence. */
  private void writeInfluence(
      Folder folder,
      Broadcast<ScreenPlan> plan,
      List<Screen.Sample> samples,
      MatrixSampling sampling) {
    Set<String> seen = new HashSet<>();
    List<FirstUse> firstUses = new ArrayList<>();
    for (int w = 0; w < regions.size(); w++) {
      double[][] points = sampling.reaching(w, samples);
      for (Target target : plan.value().waves().get(w).targets()) {
        if (points.length > 0 && seen.add(target.id().metric())) {
          firstUses.add(new FirstUse(w, target.id().metric(), points));
        }
      }
    }
    List<double[]> misfits =
        session
            .engine()
            .map(
                new Engine.Meter<List<FirstUse>>("matrix", "metric", List::size),
                Engine.divide(firstUses, 4L * session.engine().cores()),
                some -> some.stream().map(firstUse -> misfit(plan.value(), firstUse)).toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    folder.write(
        INFLUENCE,
        0,
        INFLUENCE_SCHEMA,
        rows -> {
          for (int d = 0; d < firstUses.size(); d++) {
            FirstUse firstUse = firstUses.get(d);
            double[] misfit = misfits.get(d);
            double cutoff = plan.value().waves().get(firstUse.wave()).rule().cutoff();
            double ruledOut =
                (double) Arrays.stream(misfit).filter(one -> one > cutoff).count() / misfit.length;
            double[] explained = Influence.of(firstUse.points(), misfit, space.dimensions());
            for (int p = 0; p < space.dimensions(); p++) {
              rows.row(
                  firstUse.wave() + 1,
                  firstUse.metric(),
                  space.tunedNames().get(p),
                  ruledOut,
                  explained[p]);
            }
          }
        });
  }

  /** Returns the greatest implausibility among a metric's outputs at each point. */
  private static double[] misfit(ScreenPlan plan, FirstUse firstUse) {
    WaveCriteria own = plan.waves().get(firstUse.wave()).criteria(firstUse.metric()::equals, 0);
    return PointEvaluator.deciding(firstUse.wave(), own, firstUse.points());
  }
}
