package dev.winnow.site;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.units.Conversion;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Status;
import dev.winnow.metric.InMemoryReducer;
import dev.winnow.metric.Output;
import dev.winnow.metric.WaveOutputs;
import dev.winnow.metric.Windows;
import dev.winnow.numeric.Vectors;
import dev.winnow.observation.Column;
import dev.winnow.observation.ObservationFiles;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.site.SiteEmulator.Estimate;
import dev.winnow.study.Eof;
import dev.winnow.study.Metric;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.SiteArray;
import dev.winnow.study.Study;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reduces the site array's series, and their variances, by a study's metrics.
 *
 * <p>The series is shifted by one sd throughout, and then by signs that are orthogonal among eight
 * pseudo-months in turn. An output's variance is the greater of what the first and the rest give,
 * so it holds whether the errors persist or change from month to month. Errors at different sites
 * are taken to move together.
 */
public final class ArrayMetrics {
  private static final int SIGNS = 8;
  private static final int VARIANTS = SIGNS + 1;

  /** How near a record with another name must lie to a site, in kilometres. */
  private static final double NEAR = 1;

  private final Study study;
  private final Set<String> metrics;
  private final List<Place> places;
  private final Period period;
  private final double[] days;
  private final Map<String, List<Piece>> sets = new HashMap<>();
  private final Map<Recipe, InMemoryReducer> gauges = new LinkedHashMap<>();
  private final Map<Recipe, List<BitSet>> used = new HashMap<>();

  /** A block of records, with the site and step of each, or -1. */
  private record Piece(
      RecordFrame frame, Records records, int[] sites, int[] steps, Conversion conversion) {}

  /** An output over some parameter vectors, and the array's variance at each. */
  public record Estimated(Output output, double[] variance) {
    /** Returns the same output over so many vectors, of which nothing is known yet. */
    public Estimated unknown(int count) {
      double[] values = Vectors.filled(count, Double.NaN);
      return new Estimated(
          new Output(
              output.id(), values, output.observed(), output.error(), output.lat(), output.lon()),
          values.clone());
    }

    /** Takes over another's vectors, from this place on. */
    public void copy(Estimated some, int place) {
      System.arraycopy(some.output.values(), 0, output.values(), place, some.variance.length);
      System.arraycopy(some.variance, 0, variance, place, some.variance.length);
    }

    /** Returns the output with the array's mean variance added to its own error's. */
    public Output withError() {
      double mean = Arrays.stream(variance).filter(Double::isFinite).average().orElse(0);
      double error = Math.sqrt(output.error() * output.error() + mean);
      return new Output(
          output.id(), output.values(), output.observed(), error, output.lat(), output.lon());
    }
  }

  /** Reads the records of those of these metrics that observe the array's output. */
  public ArrayMetrics(
      Study study, Table.Source source, Set<String> metrics, List<Place> places, Period period) {
    this.study = study;
    this.metrics = study.withInputs(metrics);
    this.places = places;
    this.period = period;
    days = period.days();
    SiteArray.Fields fields = Objects.requireNonNull(study.sites()).fields();
    List<String> names =
        List.of(fields.output(), fields.tracer(fields.output()).variable().toString());
    for (String name : this.metrics) {
      Recipe recipe =
          Optional.ofNullable(study.metrics().get(name)).map(Metric::recipe).orElse(null);
      if (recipe != null
          && !study.set(recipe.set()).modelOnly()
          && names.contains(study.set(recipe.set()).variable().toString())) {
        add(recipe, source);
      }
    }
    if (gauges.isEmpty()) {
      throw study.error(
          "metrics",
          "no metric observes " + fields.output() + ", which is all that the site array gives.",
          "Add observations with that variable, and a metric of them.");
    }
  }

  private void add(Recipe recipe, Table.Source source) {
    ObservationSet set = study.set(recipe.set());
    if (recipe.reduction() instanceof Eof || set.sampling().average()) {
      throw study.error(
          "metrics." + recipe.metric(),
          "the site array can give neither EOFs nor averages by cell.",
          "Reduce the records in another way.");
    }
    List<Piece> pieces =
        sets.computeIfAbsent(
            set.name(),
            name -> {
              List<Piece> own = new ArrayList<>();
              new ObservationFiles(source, set)
                  .read(
                      Records.BLOCK,
                      (frame, records) -> own.add(piece(set, frame, records, source.warnings())));
              return own;
            });
    InMemoryReducer reducer =
        new InMemoryReducer(
            recipe,
            pieces.stream().map(Piece::records).toList(),
            pieces.stream().map(piece -> piece.frame().calendar()).toList(),
            source.storage());
    // The observations stand in for the model, so that only a record's place and time can fail it.
    List<BitSet> usable =
        reducer.usable(
            List.of(
                pieces.stream()
                    .map(piece -> collocate(piece, r -> piece.records().column(Column.OBSERVED)[r]))
                    .toList()));
    if (usable.stream().allMatch(BitSet::isEmpty)) {
      throw study.error(
          "metrics." + recipe.metric(),
          "none of its records is at one of the array's sites within its period.",
          "Give the records the sites' names or positions, and dates after the 3-D output's first"
              + " step.");
    }
    gauges.put(recipe, reducer);
    used.put(recipe, usable);
  }

  private Piece piece(ObservationSet set, RecordFrame frame, Records records, Warnings warnings) {
    if (Stream.of(Column.DEPTH, Column.HEIGHT, Column.PRESSURE).anyMatch(records::has)) {
      warnings.warn(
          "the site array gives the top level alone, and the records of "
              + set.name()
              + " are compared with that whatever their depth.");
    }
    Map<String, Integer> named = new HashMap<>();
    places.forEach(place -> named.put(place.name(), named.size()));
    Map<Position, Integer> placed = new HashMap<>();
    double[] lats = records.column(Column.LAT);
    double[] lons = records.column(Column.LON);
    int[] sites = new int[records.size()];
    Arrays.setAll(
        sites,
        r ->
            named.containsKey(records.sites()[r])
                ? named.getOrDefault(records.sites()[r], -1)
                : placed.computeIfAbsent(new Position(lats[r], lons[r]), this::nearest));
    int[] steps =
        Arrays.stream(records.column(Column.TIME))
            .mapToInt(time -> period.step(time, frame.calendar()))
            .toArray();
    long outside =
        IntStream.range(0, sites.length).filter(r -> sites[r] < 0 || steps[r] < 0).count();
    if (outside > 0) {
      warnings.warn(
          Text.format(
              "%,d of %s of %s are not at a site of the array, or not within its period.",
              outside, Text.count(sites.length, "record"), set.name()));
    }
    String units = set.units() == null ? frame.units() : set.units();
    Conversion conversion =
        units == null || period.units().isEmpty()
            ? Conversion.NONE
            : Conversion.between(period.units(), units)
                .orElseThrow(
                    () ->
                        study.error(
                            set.key(),
                            Text.format(
                                "its values are in %s, and the site array's in %s.",
                                units, period.units()),
                            "Correct " + set.key("units") + "."));
    return new Piece(frame, records, sites, steps, conversion);
  }

  private int nearest(Position position) {
    return IntStream.range(0, places.size())
        .filter(
            s ->
                position.kilometresTo(new Position(places.get(s).lat(), places.get(s).lon()))
                    <= NEAR)
        .findFirst()
        .orElse(-1);
  }

  private static Collocated collocate(Piece piece, IntToDoubleFunction value) {
    Collocated values =
        new Collocated(new double[piece.sites().length], new byte[piece.sites().length]);
    for (int r = 0; r < piece.sites().length; r++) {
      boolean inside = piece.sites()[r] >= 0 && piece.steps()[r] >= 0;
      values.values()[r] = inside ? value.applyAsDouble(r) : Double.NaN;
      values.status()[r] = (Double.isNaN(values.values()[r]) ? Status.MASKED : Status.OK).code();
    }
    return values;
  }

  /**
   * Returns the outputs in order. A parameter vector that lacks any record has NaN for all.
   *
   * @param estimates by parameter vector and then by site
   */
  public List<Estimated> reduce(List<List<Estimate>> estimates, Warnings warnings) {
    List<Estimated> all = new ArrayList<>();
    for (int v = 0; v < estimates.size(); v++) {
      List<Output> variants = variants(estimates.get(v), warnings);
      for (int o = 0; o < variants.size(); o++) {
        Output one = variants.get(o);
        if (all.size() == o) {
          all.add(new Estimated(one, new double[0]).unknown(estimates.size()));
        }
        double[] squares =
            Arrays.stream(one.values())
                .map(value -> Math.pow(value - one.values()[0], 2))
                .toArray();
        all.get(o).variance()[v] = Math.max(squares[1], Vectors.sum(squares) / SIGNS);
        all.get(o).output().values()[v] =
            Double.isNaN(all.get(o).variance()[v]) ? Double.NaN : one.values()[0];
      }
    }
    return all;
  }

  /**
   * Returns the outputs of one parameter vector and its shifted copies; none if it lacks a record.
   */
  private List<Output> variants(List<Estimate> sites, Warnings warnings) {
    Map<String, List<List<Collocated>>> runs = new HashMap<>();
    sets.forEach(
        (name, pieces) ->
            runs.put(
                name,
                IntStream.range(0, VARIANTS)
                    .mapToObj(
                        variant ->
                            pieces.stream()
                                .map(
                                    piece -> collocate(piece, r -> value(piece, r, sites, variant)))
                                .toList())
                    .toList()));
    WaveOutputs found = new WaveOutputs(study, 0, warnings);
    Set<String> given = new HashSet<>();
    Windows windows = new Windows();
    for (Map.Entry<Recipe, InMemoryReducer> entry : gauges.entrySet()) {
      List<List<Collocated>> own = Objects.requireNonNull(runs.get(entry.getKey().set()));
      List<BitSet> records = Objects.requireNonNull(used.get(entry.getKey()));
      if (!entry.getValue().covers(own.get(0), records)) {
        return List.of();
      }
      entry.getValue().reduce(own, records, windows, warnings).forEach(found::add);
      given.add(entry.getKey().metric());
    }
    for (String name : metrics) {
      Metric metric = study.metrics().get(name);
      if (metric != null
          && metric.derivation() != null
          && given.containsAll(metric.inputs())
          && given.add(name)) {
        found.derive(metric);
      }
    }
    return found.sorted();
  }

  private double value(Piece piece, int record, List<Estimate> sites, int variant) {
    Estimate estimate = sites.get(piece.sites()[record]);
    int step = piece.steps()[record];
    int month = (int) ((days[step] + days[step + 1]) / 2 / Residuals.MONTH);
    int sign = variant == 0 ? 0 : 1 - 2 * (Integer.bitCount((variant - 1) & month) & 1);
    return piece
        .conversion()
        .apply(
            StrictMath.exp(
                estimate.corrected()[step] + sign * Math.sqrt(estimate.variance()[step])));
  }
}
