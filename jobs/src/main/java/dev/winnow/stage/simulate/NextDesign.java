package dev.winnow.stage.simulate;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Workspace;
import java.util.Arrays;

/** Keeps the workspace's {@code next-design.csv} in step with its NROY space. */
public final class NextDesign {
  private static final int DIGITS = 8;

  private NextDesign() {}

  public static Location file(Session session) {
    return session.workspace().root().child(Workspace.NEXT_DESIGN);
  }

  /**
   * Proposes the wave after this region, or nothing if it is empty. Every proposal also stays under
   * a name of its own, since members may be running from it when the next one replaces it.
   */
  public static void write(Session session, NroyRegion region) {
    if (region.isEmpty()) {
      return;
    }
    int wave = region.wave() + 1;
    DesignProposer proposer = new DesignProposer(session);
    double[][] design = proposer.draw(session.study().wave(wave), region);
    Fingerprint digest = new Fingerprint().add(session.study().space().names());
    Arrays.stream(design).forEach(digest::addNumbers);
    String stem = Text.format("wave-%02d-%s", wave, digest.finish().substring(0, DIGITS));
    session.workspace().derivedFiles().putDesign(stem, proposer.csv(design), session.console());
  }
}
