package dev.winnow.stage.simulate;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.stage.core.Session;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import dev.winnow.workspace.Fingerprint;
import java.util.Objects;

/**
 * Where a simulated wave's design and members are kept.
 *
 * <p>Runs cost far more than anything that Winnow does with them, so a drawn design is kept when
 * targets, errors or emulators change. Only another space, seed, method or size draws a new one.
 */
public record RunFolder(Session session, Wave wave) {
  private static final int DIGITS = 8;

  /** Returns the folder, relative to the workspace. */
  public String name() {
    Study study = session.study();
    Fingerprint key = new Fingerprint();
    key.add(
        study.seed(), study.space().constraints(), study.loop().method(), wave.plan().members());
    for (Parameter one : study.space().parameters()) {
      key.add(one.name(), one.min(), one.max(), one.log(), one.prior());
    }
    return Text.format(
        "runs/wave-%02d-%s",
        wave.number(), wave.isDrawn() ? key.finish().substring(0, DIGITS) : "given");
  }

  public Location location() {
    return session.workspace().root().child(name());
  }

  /** Returns the design's file: the user's, or the one drawn. */
  public Location designFile() {
    return Objects.requireNonNullElseGet(wave.design(), () -> location().child("design.csv"));
  }

  /** Returns whether the wave's members are settled. */
  public boolean hasDesign() {
    return !wave.isDrawn() || session.storage().find(designFile()).isPresent();
  }

  /** Says so if the wave is about to be drawn again, since that costs runs of the model. */
  public void warnOfOthers() {
    String prefix = name().substring("runs/".length(), name().lastIndexOf('-') + 1);
    Location runs = session.workspace().root().child("runs");
    if (session.storage().list(runs).stream()
        .anyMatch(one -> one.location().fileName().startsWith(prefix))) {
      session
          .console()
          .warn(
              Text.format(
                  "wave %d is drawn and run anew, as the seed, the parameters, the constraints or"
                      + " its design's size or method has changed. Its earlier runs stay in %s.",
                  wave.number(), runs));
    }
  }

  public Design design() {
    Study study = session.study();
    Table.Source tables = session.tables(session.console());
    return wave.isSimulated()
        ? Design.toRun(tables, designFile(), study.space(), study.file())
        : Design.read(tables, designFile(), study.space(), study.file());
  }
}
