package dev.winnow.stage.match;

import dev.winnow.base.Warnings;
import dev.winnow.engine.Engine;
import dev.winnow.match.Rule;
import dev.winnow.match.Screen;
import dev.winnow.match.ScreenTally;
import dev.winnow.numeric.Kernels;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.study.Study;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary.Range;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.broadcast.Broadcast;

/**
 * Screens the candidates through every wave in one pass, then writes out a sample of those kept.
 */
public final class MatchStage implements CachedStage<MatchStage.Facts> {
  /** Candidates × outputs in a task, unless that would make too few tasks or too many. */
  private static final double TASK_WORK = 2e7;

  private static final int MAX_TASKS = 400;

  /** Fewer candidates do not fill the screen's largest batch. */
  private static final int LEAST_SPAN = 250_000;

  private final Session session;
  private final Study study;
  private final TrainedWaves criteria;
  private final int first;
  private final int last;

  /** XX */
  public record Facts(long candidates, List<OfWave> waves) {}

  /** One wave's thresholds and their risk, how many candidates they kept, and where those lie. */
  public record OfWave(
      double cutoff, double risk, int allowed, long kept, Map<String, Range> ranges) {}

  private record Span(long from, long to) implements Serializable {}

  private record Screened(ScreenTally tally, boolean vector, String kernels)
      implements Serializable {}

  /** Some of a wave's sample to write out; the wave counts from 0. */
  private record Slice(int wave, long[] survivors) implements Serializable {}

  /** Screens through the waves up to the last, and reports on those from the first. */
  MatchStage(Session session, TrainedWaves criteria, int first, int last) {
    this.session = session;
    this.study = session.study();
    this.criteria = criteria;
    this.first = first;
    this.last = last;
  }

  /** Returns what the stage found after the wave with this number. */
  NroyRegion region(Manifest<Facts> done, int wave) {
    OfWave found = done.facts().waves().get(wave - first);
    double share = (double) found.kept() / study.candidates();
    double sd = Math.sqrt(share * (1 - share) / study.candidates());
    return new NroyRegion(wave, session.folder(done), NroyRegion.SCREEN, share, sd, found.ranges());
  }

  @Override
  public Step step() {
    return Step.MATCH;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    criteria.describe(fingerprint.about("the waves").add(first), last);
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    IntStream.rangeClosed(first, last).forEach(wave -> criteria.warn(wave, warnings));
    ScreenPlan tests = criteria.plan(last);
    Broadcast<ScreenPlan> plan = session.engine().broadcast(tests);
    ScreenTally tally = screen(plan);
    List<Slice> slices = slices(tally);
    List<Screen.Sample> samples =
        session
            .engine()
            .map(
                new Engine.Meter<>("sample", "part", slice -> 1),
                slices,
                slice ->
                    plan.value().apply(screen -> screen.describe(slice.survivors(), slice.wave())));
    plan.destroy();
    List<OfWave> facts = new ArrayList<>();
    for (int w = first - 1; w < last; w++) {
      int wave = w;
      List<Screen.Sample> parts =
          IntStream.range(0, slices.size())
              .filter(s -> slices.get(s).wave() == wave)
              .mapToObj(samples::get)
              .toList();
      double[][] points =
          parts.stream().flatMap(part -> Arrays.stream(part.points())).toArray(double[][]::new);
      double[] values =
          parts.stream().flatMapToDouble(part -> Arrays.stream(part.implausibility())).toArray();
      criteria.writeSample(folder, w + 1, new Screen.Sample(points, values));
      Rule rule = tests.waves().get(w).rule();
      facts.add(
          new OfWave(
              rule.cutoff(),
              criteria.risk(w + 1).chance(),
              rule.allowed(),
              tally.kept(w),
              tally.kept(w) == 0
                  ? Map.of()
                  : NroyRegion.ranges(study.space(), tally.lowest(w), tally.highest(w), points)));
    }
    return new Facts(tally.candidates(), facts);
  }

  /** Tallies are merged as they come, so memory does not grow with the number of candidates. */
  private ScreenTally screen(Broadcast<ScreenPlan> plan) {
    int cores = session.engine().cores();
    long candidates = study.candidates();
    double work = (double) candidates * plan.value().waves().get(0).targets().size();
    long worthwhile = (long) Math.min(work / TASK_WORK, (double) candidates / LEAST_SPAN);
    long count = Math.max(2L * cores, Math.min(worthwhile, Math.max(MAX_TASKS, 16 * cores)));
    long size = (candidates + count - 1) / count;
    List<Span> spans =
        LongStream.iterate(0, from -> from < candidates, from -> from + size)
            .mapToObj(from -> new Span(from, Math.min(candidates, from + size)))
            .toList();
    List<ScreenTally> sum = new ArrayList<>();
    Set<String> scalar = new LinkedHashSet<>();
    session
        .engine()
        .forEach(
            new Engine.Meter<Span>("match", "candidate", span -> span.to() - span.from()),
            spans,
            span ->
                new Screened(
                    plan.value()
                        .apply(
                            screen ->
                                screen.expecting(candidates / cores).run(span.from(), span.to())),
                    Kernels.isVector(),
                    Kernels.description()),
            (index, screened) -> {
              sum.add(sum.isEmpty() ? screened.tally() : sum.remove(0).merge(screened.tally()));
              if (!screened.vector() && scalar.add(screened.kernels())) {
                session
                    .console()
                    .warn(
                        "the screen ran on scalar kernels, several times slower, because "
                            + screened.kernels()
                            + ".");
              }
            });
    return sum.get(0);
  }

  private List<Slice> slices(ScreenTally tally) {
    int parts = session.engine().cores();
    List<Slice> slices = new ArrayList<>();
    for (int w = first - 1; w < last; w++) {
      long[] survivors = tally.sample(w);
      for (int p = 0; p < parts; p++) {
        slices.add(new Slice(w, share(survivors, p, parts)));
      }
    }
    return slices;
  }

  private static long[] share(long[] all, long part, int parts) {
    return Arrays.copyOfRange(
        all, (int) (all.length * part / parts), (int) (all.length * (part + 1) / parts));
  }
}
