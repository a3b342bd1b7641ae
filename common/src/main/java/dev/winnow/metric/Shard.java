package dev.winnow.metric;

import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.CalendarDate;
import dev.winnow.metric.RecordLabels.Batch;
import dev.winnow.metric.ShardPartitioner.Layout;
import dev.winnow.metric.ShardPartitioner.Piece;
import dev.winnow.metric.ShardPartitioner.Values;
import dev.winnow.study.Recipe;
import dev.winnow.study.Reduction;
import dev.winnow.study.Reduction.Statistic;
import dev.winnow.study.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.jspecify.annotations.Nullable;

/**
 * All the records of some of a metric's outputs, which it smooths and reduces with one member in
 * memory at a time.
 */
public final class Shard {
  private static final double DAY = 86_400;
  private static final Calendar EVEN_MONTHS = Calendar.named("360_day");
  private static final double[] UNUSED = {};

  private final Recipe recipe;
  private final Reduction reduction;
  private final Calendar calendar;
  private final @Nullable Smoother smoother;
  private final List<Batch> batches;
  private final double[] times;
  private final double[] weights;
  private final double[] observed;
  private final List<GroupResult> results = new ArrayList<>();

  /**
   * Reduces what {@link ShardPartitioner}s dealt to one shard: the observations' pieces, and then
   * each member's in the same order.
   */
  public static List<GroupResult> reduce(Recipe recipe, int members, Iterator<Piece> pieces) {
    List<Layout> layouts = new ArrayList<>();
    List<Values> member = new ArrayList<>();
    while (member.isEmpty() && pieces.hasNext()) {
      Piece piece = pieces.next();
      if (piece instanceof Layout layout) {
        layouts.add(layout);
      } else {
        member.add((Values) piece);
      }
    }
    if (layouts.isEmpty()) {
      return List.of();
    }
    Shard shard = new Shard(recipe, members, layouts);
    int count = layouts.size();
    layouts.clear();
    for (int m = 0; m < members; m++) {
      while (member.size() < count) {
        member.add((Values) pieces.next());
      }
      shard.add(m, join(member, Values::values), join(member, Values::weights));
      member.clear();
    }
    return shard.results;
  }

  private Shard(Recipe recipe, int members, List<Layout> layouts) {
    this.recipe = recipe;
    reduction = recipe.reduction();
    calendar = layouts.get(0).calendar();
    if (recipe.needsTime() && layouts.stream().anyMatch(piece -> piece.calendar() != calendar)) {
      throw recipe.error(
          "the files of " + recipe.set() + " have different calendars.",
          "Make an observation set for each calendar.");
    }
    RecordLabels labels = new RecordLabels(recipe, layouts);
    Span width = recipe.smooth();
    double[] seconds = join(layouts, Layout::times);
    smoother =
        width == null ? null : new Smoother(labels.series(), count(seconds, width, calendar));
    times =
        reduction instanceof Reduction.Slope slope
            ? count(seconds, slope.per(), calendar)
            : reduction.needsTime() ? count(seconds, Span.DAY, calendar) : UNUSED;
    weights = join(layouts, piece -> piece.observed().weights());
    double[] raw = join(layouts, piece -> piece.observed().values());
    observed = smoother == null ? raw : smoother.smooth(raw);
    batches = labels.batches(false);

    RecordErrors errors =
        new RecordErrors(
            join(layouts, piece -> piece.errors().values()),
            join(layouts, piece -> piece.errors().weights()),
            smoother);
    Map<OutputId, Variance> years = recipe.interannual() ? years(labels) : Map.of();
    boolean addsYears = reduction == Reduction.Statistic.SUM && !recipe.period().isDated();
    for (Batch batch : batches) {
      Sample sample = sample(batch, observed, weights);
      Variance spread = years.get(batch.yearless());
      boolean several = spread != null && spread.getN() > 1;
      double variance =
          errors.variance(sample, reduction, batch.records())
              + (spread != null && several
                  ? spread.getResult() * (addsYears ? spread.getN() : 1)
                  : 0);
      Output output =
          new Output(
              batch.id(),
              new double[members],
              sample.reduce(reduction),
              Double.isNaN(variance) ? 0 : Math.sqrt(variance),
              batch.first().lat(),
              batch.first().lon());
      results.add(
          new GroupResult(
              output, batch.records().length, errors.missing(batch.records()), several));
    }
  }

  /** Returns the spread of each observed output over the years in which it has a value. */
  private Map<OutputId, Variance> years(RecordLabels labels) {
    Map<OutputId, Variance> spreads = new HashMap<>();
    int fewest = recipe.period().isDated() ? recipe.minRecords() : 1;
    for (Batch year : labels.batches(true)) {
      double value = sample(year, observed, weights).reduce(reduction);
      if (year.records().length >= fewest && Double.isFinite(value)) {
        spreads.computeIfAbsent(year.yearless(), id -> new Variance()).increment(value);
      }
    }
    return spreads;
  }

  private void add(int member, double[] raw, double[] ownWeights) {
    double[] values = smoother == null ? raw : smoother.smooth(raw);
    double[] used = recipe.weighsByValue() ? ownWeights : weights;
    for (int b = 0; b < batches.size(); b++) {
      results.get(b).output().values()[member] =
          sample(batches.get(b), values, used).reduce(reduction);
    }
  }

  private Sample sample(Batch batch, double[] values, double[] allWeights) {
    int[] records = batch.records();
    double[] when = Indices.pick(times, records);
    if (reduction == Statistic.TIME_OF_MAX || reduction == Statistic.TIME_OF_MIN) {
      double dayZero = calendar.seconds(new CalendarDate(batch.year(), 1, 1, 0)) / DAY - 1;
      Arrays.setAll(when, i -> when[i] - dayZero);
    }
    return new Sample(
        Indices.pick(values, records),
        Indices.pick(allWeights, records),
        recipe.usesObserved() ? Indices.pick(observed, records) : UNUSED,
        when);
  }

  /** Returns the number of spans from 1970 to each time. */
  private static double[] count(double[] seconds, Span span, Calendar calendar) {
    return Arrays.stream(seconds)
        .map(time -> span.inMonths() ? calendar.stretch(time, EVEN_MONTHS) : time)
        .map(time -> time / (span.days() * DAY))
        .toArray();
  }

  private static <T> double[] join(List<T> pieces, Function<T, double[]> column) {
    double[] joined = new double[pieces.stream().mapToInt(one -> column.apply(one).length).sum()];
    int at = 0;
    for (T piece : pieces) {
      double[] part = column.apply(piece);
      System.arraycopy(part, 0, joined, at, part.length);
      at += part.length;
    }
    return joined;
  }
}
