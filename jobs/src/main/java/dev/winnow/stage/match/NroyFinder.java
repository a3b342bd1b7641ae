package dev.winnow.stage.match;

import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.StageResults;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.workspace.Manifest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds and explains the NROY space after each trained wave. */
public final class NroyFinder {
  private final Session session;
  private final StageResults runner;
  private final TrainedWaves criteria;
  private final List<Matched> waves = new ArrayList<>();

  /** One wave's stages from the screen on, and the region that they found. */
  public record Matched(
      Manifest<MatchStage.Facts> screened,
      MatchStage.OfWave screen,
      @Nullable Manifest<RefineStage.Facts> refined,
      Manifest<DiagnoseStage.Facts> diagnosed,
      NroyRegion region) {}

  public NroyFinder(Session session, StageResults runner, TrainedWaves criteria) {
    this.session = session;
    this.runner = runner;
    this.criteria = criteria;
  }

  /** Returns the waves matched so far. */
  public List<Matched> waves() {
    return waves;
  }

  /**
   * Matches the waves that are left, up to this one, in one pass over the candidates, and returns
   * all.
   */
  public List<Matched> matchTo(int last) {
    int first = waves.size() + 1;
    if (first > last) {
      return waves;
    }
    MatchStage stage = new MatchStage(session, criteria, first, last);
    Manifest<MatchStage.Facts> screened =
        first == last ? runner.run(last, stage) : runner.run(StageResults.ALL_WAVES, "", stage);
    for (int wave = first; wave <= last; wave++) {
      MatchStage.OfWave screen = screened.facts().waves().get(wave - first);
      Matched before = waves.isEmpty() ? null : waves.get(waves.size() - 1);
      NroyRegion region = stage.region(screened, wave);
      Manifest<RefineStage.Facts> refined = null;
      if (screen.kept() < session.study().loop().least()
          && (before == null || !before.region().isEmpty())) {
        RefineStage rare =
            new RefineStage(session, criteria, region, before == null ? null : before.refined());
        refined = runner.run(wave, rare);
        region = rare.region(refined);
      }
      Manifest<DiagnoseStage.Facts> diagnosed =
          runner.run(
              wave,
              new DiagnoseStage(
                  session, criteria, before == null ? null : before.region(), region));
      waves.add(new Matched(screened, screen, refined, diagnosed, region));
    }
    return waves;
  }
}
