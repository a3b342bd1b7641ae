package dev.winnow.cli;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.export.Predictions;
import dev.winnow.stage.core.Session;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "predict", description = "Evaluates the emulators at a table of points, as CSV.")
final class PredictVerb extends StudyVerb {
  private static final int MAX_BINS = 1000;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "POINTS",
      description = "A table with a column for each parameter.")
  private @Nullable String points;

  @Option(
      names = "--fields",
      paramLabel = "FILE",
      description = "Also writes each metric's field at the points, as CF-NetCDF.")
  private @Nullable String fields;

  @Option(
      names = "--surface",
      paramLabel = "A,B",
      description = "Writes the outputs' response to two parameters, in place of the points' CSV.")
  private @Nullable String surface;

  @Option(
      names = "--bins",
      paramLabel = "N",
      description = "The surface's cells along each parameter. The default is 15.")
  private int bins = 15;

  @Option(
      names = "--wave",
      paramLabel = "N",
      description = "The wave whose emulators to use. The default is the last.")
  private @Nullable Integer wave;

  @Override
  void run(Session session, Writer out) {
    List<String> pair = surface == null ? List.of() : List.of(surface.strip().split(" *, *", -1));
    check(pair);
    Predictions predictions =
        Predictions.open(session, wave, points == null ? null : Location.of(points), pair);
    if (fields != null) {
      predictions.writeFields(Location.of(fields));
    }
    if (surface == null) {
      predictions.writePoints(out);
    } else {
      predictions.writeSurface(pair.get(0), pair.get(1), bins, out);
    }
  }

  private void check(List<String> pair) {
    if (points == null && (surface == null || fields != null)) {
      throw new InputException(
          "predict", "POINTS is missing.", "Name a table of points, or give --surface A,B alone.");
    }
    if (surface != null && (pair.size() != 2 || pair.get(0).equals(pair.get(1)))) {
      throw new InputException(
          "--surface " + surface, "that is not two different parameters.", "Write --surface A,B.");
    }
    if (bins < 1 || bins > MAX_BINS) {
      throw new InputException(
          "--bins " + bins, "that is out of range.", "Give a number from 1 to " + MAX_BINS + ".");
    }
  }
}
