package dev.winnow.metric;

import dev.winnow.cf.time.Calendar;
import dev.winnow.metric.RecordLabels.Batch;
import dev.winnow.metric.ShardPartitioner.Layout;
import dev.winnow.metric.ShardPartitioner.Piece;
import dev.winnow.metric.ShardPartitioner.Values;
import dev.winnow.study.FirstReduction;
import dev.winnow.study.Recipe;
import dev.winnow.study.Reduction;
import dev.winnow.study.Span;
import java.util.ArrayList;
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

  private final Recipe recipe;
  private final @Nullable Smoother smoother;
  private final List<Batch> batches;
  private final double[] weights;
  private final Windows windows;
  private final Calendar calendar;
  private final double[] seconds;
  private final BatchReducer reducer;
  private final List<GroupResult> results = new ArrayList<>();

  /**
   * Reduces what {@link ShardPartitioner}s dealt to one shard: the observations' pieces, and then
   * each member's in the same order.
   */
  public static List<GroupResult> reduce(
      Recipe recipe, int members, Windows windows, Iterator<Piece> pieces) {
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
    Shard shard = new Shard(recipe, members, windows, layouts);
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

  private Shard(Recipe recipe, int members, Windows windows, List<Layout> layouts) {
    this.recipe = recipe;
    this.windows = windows;
    calendar = layouts.get(0).calendar();
    if (recipe.needsTime() && layouts.stream().anyMatch(piece -> piece.calendar() != calendar)) {
      throw recipe.error(
          "the files of " + recipe.set() + " have different calendars.",
          "Make an observation set for each calendar.");
    }
    RecordLabels labels = new RecordLabels(recipe, layouts);
    Span width = recipe.smooth();
    seconds = join(layouts, Layout::times);
    smoother =
        width == null
            ? null
            : new Smoother(labels.series(), BatchReducer.count(seconds, width, calendar));
    weights = join(layouts, piece -> piece.observed().weights());
    double[] raw = join(layouts, piece -> piece.observed().values());
    double[] observed = smoother == null ? raw : smoother.smooth(raw);
    reducer =
        new BatchReducer(
            recipe, calendar, seconds, observed, weights, join(layouts, Layout::groupWeights));
    batches = labels.batches(false);

    RecordErrors errors =
        new RecordErrors(
            join(layouts, piece -> piece.errors().values()),
            join(layouts, piece -> piece.errors().weights()),
            smoother);
    Map<OutputId, Variance> years = recipe.interannual() ? years(labels) : Map.of();
    boolean addsYears = addsYears(recipe);
    for (Batch whole : batches) {
      Batch batch = within(whole, Windows.OBSERVATIONS);
      Variance spread = years.get(batch.yearless());
      boolean several = spread != null && spread.getN() > 1;
      double variance =
          reducer.variance(batch, errors)
              + (spread != null && several
                  ? spread.getResult() * (addsYears ? spread.getN() : 1)
                  : 0);
      Output output =
          new Output(
              batch.id(),
              new double[members],
              reducer.observed(batch),
              Double.isNaN(variance) ? 0 : Math.sqrt(variance),
              batch.first().lat(),
              batch.first().lon());
      results.add(
          new GroupResult(
              output,
              whole.records().length,
              errors.missing(batch.records()),
              several,
              recipe.reduction().givesDay()
                  ? new GroupResult.YearStart(calendar, batch.year())
                  : null));
    }
  }

  private Batch within(Batch batch, int run) {
    return windows.narrow(recipe, batch, run, seconds, calendar);
  }

  /** Returns whether the step that joins the years of an output sums them. */
  private static boolean addsYears(Recipe recipe) {
    FirstReduction first = recipe.first();
    Reduction joining =
        first == null || first.by().period().isDated() ? recipe.reduction() : first.reduction();
    return joining == Reduction.Statistic.SUM && !recipe.period().isDated();
  }

  /** Returns the spread of each observed output over the years in which it has a value. */
  private Map<OutputId, Variance> years(RecordLabels labels) {
    Map<OutputId, Variance> spreads = new HashMap<>();
    int fewest = recipe.period().isDated() ? recipe.minRecords() : 1;
    for (Batch year : labels.batches(true)) {
      double value = reducer.observed(within(year, Windows.OBSERVATIONS));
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
          reducer.reduce(within(batches.get(b), member), values, used);
    }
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
