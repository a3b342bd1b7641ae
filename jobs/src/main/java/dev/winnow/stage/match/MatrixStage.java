package dev.winnow.stage.match;

import dev.winnow.base.Warnings;
import dev.winnow.diagnosis.Influence;
import dev.winnow.diagnosis.MatrixCells;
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
import java.util.stream.LongStream;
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

  /** Points × outputs that may be evaluated in full. */
  private static final double WORK = 1e7;

  /** Survivors enough for a share to be good to a few per cent in 225 cells. */
  private static final int SURVIVORS = 200_000;

  private static final long MAX_SCREENED = 2_000_000;

  private final Session session;
  private final Study study;
  private final Space space;
  private final TrainedWaves criteria;
  private final List<NroyRegion> regions;

  /** What the stage found. */
  public record Facts(int bins) {}

  /** A metric in the first wave that has it, counted from 0, and points that reach that wave. */
  private record Debut(int wave, String metric, double[][] points) implements Serializable {}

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
    int size = (int) Math.max(2_000, Math.min(50_000, WORK / Math.max(1, outputs)));
    List<Screen.Sample> samples = regions.stream().map(region -> region.sample(space)).toList();
    List<double[]> pool = new ArrayList<>(List.of(candidates(size)));
    // What an earlier wave kept lies nearest to what a later one does.
    samples
        .subList(0, samples.size() - 1)
        .forEach(
            sample ->
                Arrays.stream(sample.points()).limit(size / samples.size()).forEach(pool::add));

    Broadcast<ScreenPlan> plan = session.engine().broadcast(tests);
    double[][] history = history(plan, pool);
    ScreenTally tally = screen(plan);
    writeInfluence(folder, plan, samples, Math.max(400, size / 25));
    plan.destroy();

    int bins = study.bins();
    MatrixCells whole =
        space.constraints().isEmpty()
            ? MatrixCells.even(space.size(), bins)
            : MatrixCells.counts(space.size(), bins, candidates(SURVIVORS));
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
                MatrixCells.unvisited(space.size(), bins)
                    .lower(pool.toArray(double[][]::new), history[w])
                    .lower(sample.points(), sample.implausibility());
            double[][] survivors =
                tally != null && tally.kept(w) > sample.points().length
                    ? new Candidates(space, study.seed()).points(tally.sample(w))
                    : sample.points();
            write(
                rows,
                regions.get(w),
                MatrixCells.counts(space.size(), bins, survivors),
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
    List<String> names = space.names();
    for (int x = 0; x < space.size(); x++) {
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

  private double[][] candidates(int count) {
    return new Candidates(space, study.seed()).points(LongStream.range(0, count).toArray());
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
    long most = Math.min(study.candidates(), MAX_SCREENED);
    long count =
        regions.stream()
            .filter(region -> region.fraction() * most > 2.0 * study.sample())
            .mapToLong(region -> Math.min(most, (long) (SURVIVORS / region.fraction())))
            .max()
            .orElse(0);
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
                                count * part / tasks, count * (part + 1) / tasks, SURVIVORS)))
        .stream()
        .reduce(ScreenTally::merge)
        .orElseThrow();
  }

  /** Later, the region's own correlations would pass for a metric's influence. */
  private void writeInfluence(
      Folder folder, Broadcast<ScreenPlan> plan, List<Screen.Sample> samples, int size) {
    Set<String> seen = new HashSet<>();
    List<Debut> debuts = new ArrayList<>();
    for (int w = 0; w < regions.size(); w++) {
      double[][] reaching = w == 0 ? candidates(size) : samples.get(w - 1).points();
      double[][] points = Arrays.copyOf(reaching, Math.min(size, reaching.length));
      for (Target target : plan.value().waves().get(w).targets()) {
        if (points.length > 0 && seen.add(target.id().metric())) {
          debuts.add(new Debut(w, target.id().metric(), points));
        }
      }
    }
    List<double[]> misfits =
        session
            .engine()
            .map(
                new Engine.Meter<List<Debut>>("matrix", "metric", List::size),
                Engine.divide(debuts, 4L * session.engine().cores()),
                some -> some.stream().map(debut -> misfit(plan.value(), debut)).toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    folder.write(
        INFLUENCE,
        0,
        INFLUENCE_SCHEMA,
        rows -> {
          for (int d = 0; d < debuts.size(); d++) {
            Debut debut = debuts.get(d);
            double[] misfit = misfits.get(d);
            double cutoff = plan.value().waves().get(debut.wave()).rule().cutoff();
            double ruledOut =
                (double) Arrays.stream(misfit).filter(one -> one > cutoff).count() / misfit.length;
            double[] explained = Influence.of(debut.points(), misfit, space.size());
            for (int p = 0; p < space.size(); p++) {
              rows.row(
                  debut.wave() + 1, debut.metric(), space.names().get(p), ruledOut, explained[p]);
            }
          }
        });
  }

  /** Returns the greatest implausibility among a metric's outputs at each point. */
  private static double[] misfit(ScreenPlan plan, Debut debut) {
    WaveCriteria own = plan.waves().get(debut.wave()).criteria(debut.metric()::equals, 0);
    return PointEvaluator.deciding(debut.wave(), own, debut.points());
  }
}
