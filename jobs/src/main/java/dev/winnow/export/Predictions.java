package dev.winnow.export;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.diagnosis.OutputEvaluation;
import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EncodedEmulator;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Surface;
import dev.winnow.match.Criterion;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.pipeline.Pipeline;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.EmulatorStore;
import dev.winnow.stage.tables.PublishedWave;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.study.Wave;
import dev.winnow.table.CsvWriter;
import dev.winnow.table.Design;
import dev.winnow.workspace.OwnFiles;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates a wave's published emulators. */
public final class Predictions {
  /** Predictions held at once, so that memory does not grow with the points. */
  private static final int BATCH = 1 << 20;

  private final Session session;
  private final PublishedWave published;
  private final Space space;
  private final Map<OutputId, Emulator> emulators = new LinkedHashMap<>();
  private final List<OutputId> ids;
  private final List<Emulator> inOrder;
  private final double[][] points;

  /**
   * Opens a wave and reads the points, if any. A study with no emulators is trained first, once the
   * points and the surface's parameters are known to be sound, unless that would run its model.
   */
  public static Predictions open(
      Session session, @Nullable Integer wave, @Nullable Location file, List<String> surface) {
    if (session
            .workspace()
            .published()
            .filter(s -> s.waves().stream().anyMatch(one -> one.coverage() != null))
            .isEmpty()
        && session.study().waves().stream().noneMatch(Wave::isSimulated)) {
      read(session, file, session.study().space());
      surface.forEach(name -> indexOf(session.study().space(), name));
      Pipeline.run(session, Step.TRAIN, null);
    }
    PublishedWave published = PublishedWave.open(session, wave, Step.TRAIN);
    published.wave().warnings().forEach(session.console()::warn);
    Space space = published.space();
    surface.forEach(name -> indexOf(space, name));
    double[][] points = read(session, file, space);
    warnOfMoved(session, space, points);
    EmulatorStore store = published.emulatorStore();
    return new Predictions(session, published, space, points, store.ids(), store.keep(store.ids()));
  }

  private Predictions(
      Session session,
      PublishedWave published,
      Space space,
      double[][] points,
      List<OutputId> ids,
      List<Emulator> inOrder) {
    this.session = session;
    this.published = published;
    this.space = space;
    this.points = points;
    this.ids = ids;
    this.inOrder = inOrder;
    ids.forEach(id -> emulators.put(id, inOrder.get(emulators.size())));
  }

  private static double[][] read(Session session, @Nullable Location file, Space space) {
    return file == null
        ? new double[0][]
        : Design.points(session.tables(session.console()), file, space, session.study().file())
            .values();
  }

  /** A wave that held a parameter knows nothing of its other values. */
  private static void warnOfMoved(Session session, Space space, double[][] points) {
    List<String> moved = new ArrayList<>();
    for (int p = 0; p < space.parameters().size(); p++) {
      int place = p;
      Parameter one = space.parameters().get(p);
      Double fixed = one.fixed();
      if (fixed != null && !Arrays.stream(points).allMatch(row -> one.agree(row[place], fixed))) {
        moved.add(one.name());
      }
    }
    if (!moved.isEmpty()) {
      session
          .console()
          .warn(
              "the points move these fixed parameters, which the emulators follow only if the"
                  + " wave's members varied them: "
                  + Text.list(moved)
                  + ".");
    }
  }

  private static int indexOf(Space space, String name) {
    List<String> names = space.tunedNames();
    if (!names.contains(name)) {
      throw new InputException(
          "--surface",
          name + " is not a parameter" + (space.names().contains(name) ? " that is tuned." : "."),
          Text.suggestion(name, names) + "Name two of " + Text.list(names) + ".");
    }
    return names.indexOf(name);
  }

  /** Returns how many of one thing to take at once, with so many of the other. */
  static int batch(int others) {
    return Math.max(1, BATCH / Math.max(1, others));
  }

  /** Returns at most so many points from the first on, as the emulators' inputs. */
  static double[][] inputs(Space space, double[][] points, int first, int most) {
    return Arrays.stream(points, first, Math.min(points.length, first + most))
        .map(new EmulatorInputs(space)::of)
        .toArray(double[][]::new);
  }

  /** Writes each metric's field at the points, as CF-NetCDF. */
  public void writeFields(Location file) {
    String mark = ", emulated by wave ";
    if (OwnFiles.isForeign(
        session.storage(), file, start -> start.startsWith("CDF") && start.contains(mark))) {
      throw new InputException(
          "--fields " + file,
          "this exists, and is not a file of fields that Winnow wrote.",
          "Name a new file, or remove this one.");
    }
    String title = session.study().name() + mark + published.wave().wave();
    new FieldExport(space, published.folder(Step.REDUCE), emulators)
        .write(session.storage(), file, title, points);
  }

  /** Writes CSV with a row for each point and output. */
  public void writePoints(Writer out) {
    Map<OutputId, Target> targets = TargetTable.read(published.folder(Step.REDUCE));
    CsvWriter csv =
        new CsvWriter(out, List.of("point,metric,site,part,mean,sd,implausibility".split(",")));
    int batch = batch(ids.size());
    for (int first = 0; first < points.length; first += batch) {
      double[][] some = inputs(space, points, first, batch);
      List<Prediction> predictions = BatchPredictor.of(inOrder, some);
      double[][] misfits = implausibilities(ids, inOrder, targets, some, predictions);
      for (int p = 0; p < some.length; p++) {
        for (int o = 0; o < ids.size(); o++) {
          OutputId id = ids.get(o);
          double mean = predictions.get(o).mean()[p];
          double variance = predictions.get(o).variance()[p];

          double sd = Math.sqrt(variance);
          csv.row(first + p + 1, id.metric(), id.site(), id.part(), mean, sd, misfits[o][p]);
        }
      }
    }
  }

  /**
   * Returns each output's implausibility at some points, given its plain predictions there. It is
   * NaN for an output with no target, or whose target has no error.
   */
  static double[][] implausibilities(
      List<OutputId> ids,
      List<Emulator> emulators,
      Map<OutputId, Target> targets,
      double[][] points,
      List<Prediction> plain) {
    List<OutputEvaluation.Subject> subjects =
        ids.stream().map(id -> new OutputEvaluation.Subject(id, 0, targets.get(id))).toList();
    List<Emulator> facing = OutputEvaluation.Subject.facing(subjects, emulators);
    List<Prediction> predictions =
        facing.equals(emulators) ? plain : BatchPredictor.of(facing, points);
    double[][] values = new double[ids.size()][points.length];
    for (int o = 0; o < values.length; o++) {
      Target target = targets.get(ids.get(o));
      Prediction at = predictions.get(o);
      Arrays.setAll(
          values[o],
          p ->
              target == null || target.sd() == 0
                  ? Double.NaN
                  : Criterion.implausibility(
                      target.accepted(),
                      at.mean()[p],
                      at.variance()[p] + target.sd() * target.sd()));
    }
    return values;
  }

  /** Writes CSV with a row for each output and each cell of a grid over two parameters. */
  public void writeSurface(String a, String b, int bins, Writer out) {
    Parameter first = space.tuned().get(indexOf(space, a));
    Parameter second = space.tuned().get(indexOf(space, b));
    double[][] sample = Surface.sample(space, session.study().seed());
    Surface surface = new Surface(indexOf(space, a), indexOf(space, b), sample);
    CsvWriter csv = new CsvWriter(out, List.of("metric", "site", "part", a, b, "mean", "sd"));
    double[] across = steps(first, bins);
    double[] up = steps(second, bins);
    int batch = batch(Math.max(across.length * up.length, sample.length));
    for (int from = 0; from < ids.size(); from += batch) {
      List<Emulator> some =
          EncodedEmulator.over(space, inOrder.subList(from, Math.min(ids.size(), from + batch)));
      List<Prediction> cells = new ArrayList<>();
      for (int cell = 0; cell < across.length * up.length; cell++) {
        cells.add(surface.at(some, across[cell / up.length], up[cell % up.length]));
      }
      for (int o = 0; o < some.size(); o++) {
        OutputId id = ids.get(from + o);
        for (int cell = 0; cell < cells.size(); cell++) {
          csv.row(
              id.metric(),
              id.site(),
              id.part(),
              first.cell(first.fromUnit(across[cell / up.length])),
              second.cell(second.fromUnit(up[cell % up.length])),
              cells.get(cell).mean()[o],
              Math.sqrt(cells.get(cell).variance()[o]));
        }
      }
    }
  }

  /** Returns the middles of even bins on the unit scale, with no value twice; or every choice. */
  private static double[] steps(Parameter parameter, int bins) {
    int count = parameter.unordered() ? parameter.choices().size() : bins;
    return IntStream.range(0, count)
        .mapToDouble(bin -> parameter.middle((bin + 0.5) / count))
        .distinct()
        .toArray();
  }
}
