package dev.winnow.stage.match;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.diagnosis.EmptySpaceSearch;
import dev.winnow.engine.Engine;
import dev.winnow.match.Screen;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.rare.LocalRegion;
import dev.winnow.rare.Population;
import dev.winnow.rare.SubsetSimulation;
import dev.winnow.rare.SubsetWorkers;
import dev.winnow.rare.Verdict;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.study.Study;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary.Range;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Samples and measures an NROY space in which the screen keeps too few candidates. */
public final class RefineStage implements CachedStage<RefineStage.Facts> {
  /** The table from which the next wave carries on. */
  private static final String POPULATION = "population";

  private final Session session;
  private final Study study;
  private final TrainedWaves criteria;
  private final NroyRegion screened;
  private final @Nullable Manifest<Facts> earlier;

  /**
   * What the simulation found.
   *
   * @param superseded whether the screen's result is the better, and stands instead
   * @param history that of the stored population, if there is one
   */
  public record Facts(
      double fraction,
      double sd,
      Map<String, Range> ranges,
      boolean superseded,
      Population.@Nullable History history) {
    static Facts nothing(boolean superseded) {
      return new Facts(0, 0, Map.of(), superseded, null);
    }
  }

  private record OnSpark(Engine engine, Broadcast<ScreenPlan> plan) implements SubsetWorkers {
    @Override
    public <R> List<R> run(List<? extends Task<R>> tasks) {
      Broadcast<ScreenPlan> sent = plan;
      return engine.map(
          new Engine.Meter<Task<R>>("refine", "task", task -> 1),
          List.copyOf(tasks),
          task -> sent.value().apply(task));
    }
  }

  /**
   * Prepares to sample what the screen found too small.
   *
   * @param earlier this stage in the wave before, if it ran there
   */
  RefineStage(
      Session session,
      TrainedWaves criteria,
      NroyRegion screened,
      @Nullable Manifest<Facts> earlier) {
    this.session = session;
    this.study = session.study();
    this.criteria = criteria;
    this.screened = screened;
    this.earlier = earlier;
  }

  /** Returns the region that the stage found, or else the screen's if that is the better. */
  NroyRegion region(Manifest<Facts> done) {
    Facts found = done.facts();
    return found.superseded()
        ? screened
        : new NroyRegion(
            screened.wave(),
            session.folder(done),
            NroyRegion.SUBSET,
            found.fraction(),
            found.sd(),
            found.ranges());
  }

  @Override
  public Step step() {
    return Step.REFINE;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    criteria.describe(fingerprint, screened.wave());
    fingerprint.about(TrainedWaves.REGION).add(earlier == null ? "" : earlier.fingerprint());
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    ScreenPlan tests = criteria.plan(screened.wave());
    Broadcast<ScreenPlan> plan = session.engine().broadcast(tests);
    SubsetSimulation simulation =
        new SubsetSimulation(
            new OnSpark(session.engine(), plan),
            study.space(),
            study.seed(),
            tests.waves().stream()
                .map(wave -> new SubsetSimulation.Wave(wave.rule().cutoff(), wave.targets().size()))
                .toList());
    Facts facts =
        kept() >= simulation.size() ? Facts.nothing(true) : simulate(simulation, folder, warnings);
    plan.destroy();
    return facts;
  }

  private Facts simulate(SubsetSimulation simulation, Folder folder, Warnings warnings) {
    List<String> doubts = new ArrayList<>();
    Optional<Population> found = simulation.run(start(simulation), doubts::add);
    Verdict verdict =
        Verdict.of(
            found.map(Population::fraction).orElse(0.0),
            found.map(Population::sd).orElse(0.0),
            kept(),
            study.candidates());
    if (verdict == Verdict.CONTRADICTED) {
      warnings.warn(
          Text.format(
              "after wave %d, subset simulation found a share of %s, which does not fit the"
                  + " screen's %s. Raise match.candidates to settle it.",
              screened.wave(),
              Text.rounded(found.map(Population::fraction).orElse(0.0), 2),
              Text.count(kept(), "survivor")));
    }
    if (verdict != Verdict.SOUND && kept() > 0) {
      return Facts.nothing(true);
    }
    doubts.forEach(warnings::warn);
    found = found.or(() -> aboutBestPoint(warnings));
    if (found.isEmpty()) {
      NroyRegion.write(folder, screened.wave(), study.space(), new double[0][], new double[0]);
      return Facts.nothing(false);
    }
    Population population = found.get();
    criteria.writeSample(folder, screened.wave(), simulation.sample(population, study.sample()));
    store(population, folder);
    return new Facts(
        population.fraction(), population.sd(), ranges(population), false, population.history());
  }

  /**
   * The levels may all lead to where nothing is plausible, while a search finds a point that is.
   */
  private Optional<Population> aboutBestPoint(Warnings warnings) {
    ScreenPlan plan = criteria.plan(screened.wave());
    double cutoff = plan.waves().get(screened.wave() - 1).rule().cutoff();
    Optional<Population> found =
        EmptySpaceSearch.plausiblePoint(
                study.space(), study.seed(), plan.combined(UnaryOperator.identity()))
            .flatMap(
                point ->
                    new LocalRegion(
                            plan.apply(Screen::pointScreen), screened.wave(), cutoff, study.seed())
                        .about(point, study.space()));
    if (found.isPresent()) {
      warnings.warn(
          Text.format(
              "after wave %d, only a search found a plausible point. The NROY space is the piece"
                  + " about that point, and other pieces may have been missed.",
              screened.wave()));
    }
    return found;
  }

  private Population start(SubsetSimulation simulation) {
    Population.History history = earlier == null ? null : earlier.facts().history();
    if (earlier != null && history != null) {
      return restore(session.folder(earlier), history);
    }
    if (Math.min(kept(), study.sample()) >= SubsetSimulation.LEAST_START
        && study.candidates() >= SubsetSimulation.LEAST_PILOT) {
      return Population.of(
          screened.points(study.space()), screened.wave(), screened.fraction(), screened.sd());
    }
    return simulation.start(study.candidates());
  }

  private long kept() {
    return Math.round(screened.fraction() * study.candidates());
  }

  /** The ranges cover the screen's survivors too. */
  private Map<String, Range> ranges(Population population) {
    Map<String, Range> ranges =
        new LinkedHashMap<>(
            NroyRegion.ranges(
                study.space(), population.lowest(), population.highest(), population.points()));
    screened
        .ranges()
        .forEach(
            (name, range) ->
                ranges.merge(
                    name,
                    range,
                    (a, b) ->
                        new Range(
                            Math.min(a.min(), b.min()), Math.max(a.max(), b.max()), a.shares())));
    return ranges;
  }

  private static void store(Population population, Folder folder) {
    folder.write(
        POPULATION,
        0,
        Schema.EMPTY.with(Kind.WHOLE, "family").with(Kind.NUMBERS, "point"),
        rows -> {
          for (int i = 0; i < population.points().length; i++) {
            rows.row(population.families()[i], population.points()[i]);
          }
        });
  }

  private static Population restore(Folder folder, Population.History history) {
    List<double[]> points = new ArrayList<>();
    List<Long> families = new ArrayList<>();
    folder.read(
        POPULATION,
        row -> {
          points.add(row.numbers("point"));
          families.add(row.whole("family"));
        });
    return new Population(
        points.toArray(double[][]::new),
        families.stream().mapToInt(Long::intValue).toArray(),
        history);
  }
}
