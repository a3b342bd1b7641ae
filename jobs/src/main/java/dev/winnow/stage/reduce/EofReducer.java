package dev.winnow.stage.reduce;

import dev.winnow.base.InputException;
import dev.winnow.base.Warnings;
import dev.winnow.engine.Engine;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Slice;
import dev.winnow.metric.eof.EofWarnings;
import dev.winnow.metric.eof.Eofs;
import dev.winnow.metric.eof.GramMatrix;
import dev.winnow.metric.eof.ScoreErrors;
import dev.winnow.numeric.Vectors;
import dev.winnow.observation.Column;
import dev.winnow.stage.reduce.Reducer.Task;
import dev.winnow.stage.tables.MemberMatrix;
import dev.winnow.stage.tables.ModeTable;
import dev.winnow.stage.tables.PatternTable;
import dev.winnow.stage.tables.ScoreErrorTable;
import dev.winnow.study.Eof;
import dev.winnow.study.Recipe;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** Finds the EOFs of a wave's metrics, and writes the tables that describe them. */
final class EofReducer {

  /** Fixed, not set by the cores, because it decides the order in which slices are added. */
  private static final int MAX_TASKS = 64;

  /** Each site needs its own decomposition, so sites are worth spreading over more tasks. */
  private static final int SITE_RECORDS_PER_TASK = 2000;

  private final Engine engine;
  private final Folder folder;
  private final int wave;
  private final Warnings warnings;
  private final Map<String, List<Eofs>> found = new LinkedHashMap<>();
  private final Map<OutputId, double[]> covariances = new TreeMap<>();
  private int patternParts;

  /** A site's EOFs, and the position of its first record. */
  private record Placed(Eofs eofs, double lat, double lon) implements Serializable {}

  EofReducer(Engine engine, Folder folder, int wave, Warnings warnings) {
    this.engine = engine;
    this.folder = folder;
    this.wave = wave;
    this.warnings = warnings;
  }

  /**
   * Returns a metric's scores, given a reducer for each set. Reference runs follow the members in
   * both, and have no part in the modes.
   *
   * @param observed whether there are observations or reference runs
   */
  List<Output> reduce(
      Recipe recipe, Eof eof, List<Reducer> reducers, int members, boolean observed) {
    if (eof.rotation() != null && !observed) {
      throw new InputException(
          "metrics." + recipe.metric() + ".reduce.eof.rotate",
          "the metric has no observations to rotate toward.",
          "Remove rotate, or name an observation set with of.");
    }
    JavaRDD<Task> tasks =
        reducers.stream().map(Reducer::tasks).reduce(JavaRDD::union).orElseThrow();
    int runs = reducers.get(0).members();
    if (reducers.stream().anyMatch(reducer -> reducer.members() != runs)) {
      throw recipe.error("its variables have different reference runs.", "Give all the same ones.");
    }
    long records = reducers.stream().mapToLong(reducer -> reducer.count().used()).sum();
    long wanted =
        Math.max(
            records * runs / SliceShuffle.SLICE,
            recipe.bySite() ? records / SITE_RECORDS_PER_TASK : 0);
    List<Integer> parts =
        IntStream.range(0, (int) Math.max(1, Math.min(wanted, MAX_TASKS))).boxed().toList();
    JavaRDD<MemberMatrix> slices = SliceShuffle.of(tasks, runs, members, parts.size());
    Engine.Meter<Integer> meter = reducers.get(0).meter();
    String metric = recipe.metric();
    NavigableMap<String, Placed> bases = new TreeMap<>();
    if (recipe.bySite()) {
      engine.collect(
          meter,
          parts,
          slices.mapPartitions(some -> List.of(bySite(metric, eof, some)).iterator()),
          (part, sites) -> sites.forEach(site -> bases.put(site.eofs().site(), site)));
    } else {
      Eofs eofs = new Eofs(metric, "", eof, grams(meter, parts, slices, eof));
      bases.put("", new Placed(eofs, Double.NaN, Double.NaN));
    }
    Map<String, ScoreErrors> errors = writePatterns(meter, parts, slices, metric, bases);
    errors.forEach((site, own) -> addCovariances(metric, site, own));
    List<Eofs> sites = bases.values().stream().map(Placed::eofs).toList();
    found.put(metric, sites);
    EofWarnings.of(
            metric,
            eof,
            sites,
            basis -> errors.getOrDefault(basis.site(), basis.errors()),
            observed)
        .forEach(warning -> warnings.warn("in wave " + wave + ", " + warning));
    Map<String, double[][]> references =
        runs > members ? project(meter, parts, slices, bases) : Map.of();
    return bases.entrySet().stream()
        .flatMap(
            site ->
                outputs(site.getValue(), references.getOrDefault(site.getKey(), new double[0][]))
                    .stream())
        .toList();
  }

  private void addCovariances(String metric, String site, ScoreErrors errors) {
    double[][] lower = errors.exist() ? errors.covariance() : new double[0][];
    for (int mode = 0; mode < lower.length; mode++) {
      covariances.put(new OutputId(metric, site, Eofs.part(mode)), lower[mode]);
    }
  }

  private List<Output> outputs(Placed site, double[][] references) {
    List<Output> outputs = new ArrayList<>();
    for (Output own : site.eofs().outputs()) {
      int mode = outputs.size();
      double[] scores =
          DoubleStream.concat(
                  Arrays.stream(own.values()),
                  Arrays.stream(references).mapToDouble(run -> run[mode]))
              .toArray();
      double[] covariance = covariances.get(own.id());
      double error = covariance == null ? 0 : Math.sqrt(covariance[mode]);
      outputs.add(new Output(own.id(), scores, own.observed(), error, site.lat(), site.lon()));
    }
    return outputs;
  }

  /** Returns each site's scores of each reference run. */
  private Map<String, double[][]> project(
      Engine.Meter<Integer> meter,
      List<Integer> parts,
      JavaRDD<MemberMatrix> slices,
      NavigableMap<String, Placed> bases) {
    Broadcast<TreeMap<String, Placed>> shared = engine.broadcast(new TreeMap<>(bases));
    JavaRDD<Map<String, double[][]>> sums =
        slices.mapPartitions(
            some -> {
              Map<String, double[][]> sites = new HashMap<>();
              some.forEachRemaining(
                  slice -> {
                    Eofs eofs = Objects.requireNonNull(shared.value().get(slice.site())).eofs();
                    sites.merge(
                        slice.site(),
                        eofs.project(slice.set(), slice.rows(), slice.references()),
                        EofReducer::sum);
                  });
              return List.of(sites).iterator();
            });
    Map<String, double[][]> sites = merged(meter, parts, sums, EofReducer::sum);
    shared.unpersist();
    return sites;
  }

  private static double[][] sum(double[][] some, double[][] more) {
    return IntStream.range(0, some.length)
        .mapToObj(run -> Vectors.plus(some[run], 1, more[run]))
        .toArray(double[][]::new);
  }

  /** Writes the tables, and returns for each metric the share of the observed anomaly missed. */
  Map<String, Double> finish() {
    if (patternParts == 0) {
      folder.write(PatternTable.NAME, 0, PatternTable.SCHEMA, rows -> {});
    }
    folder.write(
        ModeTable.NAME,
        0,
        ModeTable.SCHEMA,
        rows ->
            found.forEach(
                (metric, sites) -> {
                  for (Eofs eofs : sites) {
                    List<Double> fractions = eofs.varianceFractions();
                    for (int k = 0; k < fractions.size(); k++) {
                      rows.row(metric, eofs.site(), k + 1, fractions.get(k));
                    }
                  }
                }));
    ScoreErrorTable.write(folder, covariances);
    Map<String, Double> unrepresented = new LinkedHashMap<>();
    found.forEach((metric, sites) -> unrepresented.put(metric, Eofs.unrepresented(sites)));
    return unrepresented;
  }

  /** Returns each set's sum over all the slices. */
  private NavigableMap<String, GramMatrix> grams(
      Engine.Meter<Integer> meter, List<Integer> parts, JavaRDD<MemberMatrix> slices, Eof eof) {
    JavaRDD<Map<String, GramMatrix>> sums =
        slices.mapPartitions(
            some -> {
              NavigableMap<String, GramMatrix> sets = new TreeMap<>();
              some.forEachRemaining(slice -> add(sets, slice, eof));
              return List.<Map<String, GramMatrix>>of(sets).iterator();
            });
    return merged(
        meter,
        parts,
        sums,
        (sum, more) -> {
          sum.merge(more);
          return sum;
        });
  }

  private static void add(NavigableMap<String, GramMatrix> sets, MemberMatrix slice, Eof eof) {
    sets.computeIfAbsent(
            slice.set(), set -> new GramMatrix(slice.rows().length - 2, eof.standardise()))
        .add(slice.rows());
  }

  private static List<Placed> bySite(String metric, Eof eof, Iterator<MemberMatrix> slices) {
    List<Placed> sites = new ArrayList<>();
    MemberMatrix next = slices.hasNext() ? slices.next() : null;
    while (next != null) {
      MemberMatrix first = next;
      NavigableMap<String, GramMatrix> sets = new TreeMap<>();
      while (next != null && next.site().equals(first.site())) {
        add(sets, next, eof);
        next = slices.hasNext() ? slices.next() : null;
      }
      double[][] coordinates = first.records().coordinates();
      sites.add(
          new Placed(
              new Eofs(metric, first.site(), eof, sets),
              coordinates[Slice.COORDINATES.indexOf(Column.LAT)][0],
              coordinates[Slice.COORDINATES.indexOf(Column.LON)][0]));
    }
    return sites;
  }

  /** Returns, by site, what the records' errors give the scores. */
  private Map<String, ScoreErrors> writePatterns(
      Engine.Meter<Integer> meter,
      List<Integer> parts,
      JavaRDD<MemberMatrix> slices,
      String metric,
      NavigableMap<String, Placed> bases) {
    Broadcast<TreeMap<String, Placed>> shared = engine.broadcast(new TreeMap<>(bases));
    Folder target = folder;
    int firstPart = patternParts;
    JavaRDD<Map<String, ScoreErrors>> written =
        slices.mapPartitionsWithIndex(
            (part, some) -> {
              Map<String, ScoreErrors> errors = new HashMap<>();
              target.write(
                  PatternTable.NAME,
                  firstPart + part,
                  PatternTable.SCHEMA,
                  rows ->
                      some.forEachRemaining(
                          slice -> {
                            Placed site = Objects.requireNonNull(shared.value().get(slice.site()));
                            PatternTable.write(
                                rows,
                                metric,
                                slice,
                                site.eofs(),
                                errors.computeIfAbsent(slice.site(), key -> site.eofs().errors()));
                          }));
              return List.of(errors).iterator();
            },
            false);
    Map<String, ScoreErrors> errors = merged(meter, parts, written, ScoreErrors::merge);
    shared.unpersist();
    patternParts += parts.size();
    return errors;
  }

  /** Joins the tasks' sums in their order, so that rounding does not depend on which ends first. */
  private <T> NavigableMap<String, T> merged(
      Engine.Meter<Integer> meter,
      List<Integer> parts,
      JavaRDD<Map<String, T>> sums,
      BinaryOperator<T> join) {
    NavigableMap<Integer, Map<String, T>> inOrder = new TreeMap<>();
    engine.collect(meter, parts, sums, inOrder::put);
    NavigableMap<String, T> all = new TreeMap<>();
    inOrder.values().forEach(part -> part.forEach((key, own) -> all.merge(key, own, join)));
    return all;
  }
}
