package dev.winnow.stage.simulate;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.CsvWriter;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.WholeFile;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/**
 * Where a simulated wave's design and members are kept.
 *
 * <p>Runs cost far more than anything that Winnow does with them, so a drawn design is kept when
 * targets, errors or emulators change, or a parameter is fixed. Only another range, constraint,
 * seed, method or size draws a new one.
 */
public record RunFolder(Session session, Wave wave) {
  private static final int DIGITS = 8;

  /** Returns the folder, relative to the workspace. */
  public String name() {
    Study study = session.study();
    Fingerprint key = new Fingerprint();
    key.add(
        study.seed(),
        study.space().constraints(),
        study.loop().method(),
        wave.plan().unfixedMembers());
    for (Parameter one : study.space().parameters()) {
      key.add(one.name(), one.min(), one.max(), one.log(), one.prior());
      if (one.discrete() || one.sameAs() != null) {
        key.add(one.integer(), one.choices(), one.sameAs());
      }
      if (!wave.varies(one.name())) {
        key.add("held at", one.defaultValue());
      }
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

  /** Returns the file that lists what was fixed when the design was drawn, if anything was. */
  private Location fixedFile() {
    return location().child("fixed.csv");
  }

  /** Notes what is fixed, before the design is drawn. */
  void recordFixed() throws IOException {
    List<Parameter> held =
        session.study().space().parameters().stream()
            .filter(one -> one.emulated() && !one.tuned() && wave.varies(one.name()))
            .toList();
    StringWriter text = new StringWriter();
    CsvWriter csv = new CsvWriter(text, List.of("parameter", "value"));
    held.forEach(one -> csv.row(one.name(), one.cell(Objects.requireNonNull(one.fixed()))));
    if (held.isEmpty()) {
      session.storage().fileSystem(fixedFile()).delete(Storage.path(fixedFile()), false);
    } else {
      byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
      WholeFile.write(session.storage(), fixedFile(), out -> out.write(bytes));
    }
  }

  public Design design() {
    Study study = session.study();
    Table.Source tables = session.tables(session.console());
    if (wave.isDrawn() && session.storage().find(fixedFile()).isPresent()) {
      tables
          .open(fixedFile(), List.of("parameter", "value"))
          .forEach(row -> requireFixed(study.space().parameter(row.text(0)), row.text(1)));
    }
    Space space = study.space().varying(wave.plan().vary());
    Design design =
        wave.isSimulated()
            ? Design.toRun(tables, designFile(), space, study.file())
            : Design.read(tables, designFile(), space, study.file());
    for (Parameter one : study.space().parameters()) {
      if (one.emulated()
          && !wave.varies(one.name())
          && !design.isConstant(study.space().names().indexOf(one.name()))) {
        throw study.error(
            wave.key() + ".vary",
            Text.format(
                "%s varies in %s, but the wave's vary leaves it out.", one.name(), design.file()),
            "Add it to vary.");
      }
    }
    return design;
  }

  /** Emulators of runs that held a parameter would pass their one value off as any other. */
  private void requireFixed(Parameter parameter, String held) {
    Double fixed = parameter.fixed();
    if (fixed == null || !parameter.text(fixed).equals(held)) {
      throw session
          .study()
          .error(
              "parameters." + parameter.name(),
              Text.format(
                  "wave %d was drawn with %s fixed at %s, so its runs say nothing of other values.",
                  wave.number(), parameter.name(), held),
              Text.format(
                  "Fix it there again. Or, to draw and run the wave anew, move away %s and the"
                      + " folders of later waves.",
                  location()));
    }
  }
}
