package dev.winnow.metric;

import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.CalendarDate;
import dev.winnow.metric.RecordLabels.Batch;
import dev.winnow.metric.RecordLabels.Part;
import dev.winnow.metric.Sample.Gradient;
import dev.winnow.study.Recipe;
import dev.winnow.study.Reduction;
import dev.winnow.study.Reduction.Statistic;
import dev.winnow.study.Span;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/** Reduces the records of one output of a shard, in one step or two, and carries their errors. */
final class BatchReducer {
  private static final double DAY = 86_400;
  private static final Calendar EVEN_MONTHS = Calendar.named("360_day");
  private static final double[] UNUSED = {};

  private final Reduction reduction;
  private final Reduction ofRecords;
  private final Calendar calendar;
  private final double[] observed;
  private final double[] weights;
  private final double[] groupWeights;
  private final double[] recordTimes;
  private final double[] groupTimes;
  private final IdentityHashMap<Batch, Sample> observedParts = new IdentityHashMap<>();

  /** Takes what is the same for every member, for each of the shard's records. */
  BatchReducer(
      Recipe recipe,
      Calendar calendar,
      double[] seconds,
      double[] observed,
      double[] weights,
      double[] groupWeights) {
    this.reduction = recipe.reduction();
    this.ofRecords = recipe.recordReduction();
    this.calendar = calendar;
    this.observed = observed;
    this.weights = weights;
    this.groupWeights = groupWeights;
    this.recordTimes = times(ofRecords, seconds);
    this.groupTimes = recipe.first() == null ? UNUSED : times(reduction, seconds);
  }

  private double[] times(Reduction step, double[] seconds) {
    Span unit = step instanceof Reduction.Slope slope ? slope.per() : Span.DAY;
    return step.needsTime() ? count(seconds, unit, calendar) : UNUSED;
  }

  /** Returns the number of spans from 1970 to each time. */
  static double[] count(double[] seconds, Span span, Calendar calendar) {
    return Arrays.stream(seconds)
        .map(time -> span.inMonths() ? calendar.stretch(time, EVEN_MONTHS) : time)
        .map(time -> time / (span.days() * DAY))
        .toArray();
  }

  /** Returns the output of the observations. */
  double observed(Batch batch) {
    return reduce(batch, observed, weights);
  }

  /** Returns a member's output, which is NaN if any group of a first reduction has no value. */
  double reduce(Batch batch, double[] values, double[] ownWeights) {
    if (batch.records().length == 0) {
      return Double.NaN;
    }
    if (batch.parts().isEmpty()) {
      return records(whole(batch), values, ownWeights).reduce(reduction);
    }
    return second(batch, first(batch, values, ownWeights));
  }

  private double[] first(Batch batch, double[] values, double[] ownWeights) {
    return batch.parts().stream()
        .mapToDouble(part -> records(part, values, ownWeights).reduce(ofRecords))
        .toArray();
  }

  private double second(Batch batch, double[] values) {
    Sample parts = observedParts(batch);
    return Arrays.stream(values).anyMatch(Double::isNaN)
        ? Double.NaN
        : new Sample(values, parts.weights(), parts.values(), parts.times()).reduce(reduction);
  }

  /** A group's weight and time are the means of its records'. */
  private Sample observedParts(Batch batch) {
    return observedParts.computeIfAbsent(
        batch,
        key -> {
          double[] values = first(batch, observed, weights);
          double[] times = reduction.needsTime() ? means(batch, groupTimes) : UNUSED;
          return new Sample(
              values, means(batch, groupWeights), values, dated(reduction, times, batch.year()));
        });
  }

  private static double[] means(Batch batch, double[] column) {
    return batch.parts().stream()
        .mapToDouble(
            part ->
                Arrays.stream(part.records()).mapToDouble(r -> column[r]).sum()
                    / part.records().length)
        .toArray();
  }

  private static Part whole(Batch batch) {
    return new Part(batch.year(), batch.records());
  }

  private Sample records(Part part, double[] values, double[] allWeights) {
    int[] records = part.records();
    return new Sample(
        Indices.pick(values, records),
        Indices.pick(allWeights, records),
        ofRecords.isComparison() ? Indices.pick(observed, records) : UNUSED,
        dated(ofRecords, Indices.pick(recordTimes, records), part.year()));
  }

  /** Counts a time from the start of the year, as day 1. */
  private double[] dated(Reduction step, double[] days, int year) {
    if (step.givesDay()) {
      double dayZero = calendar.seconds(new CalendarDate(year, 1, 1, 0)) / DAY - 1;
      Arrays.setAll(days, i -> days[i] - dayZero);
    }
    return days;
  }

  /**
   * Returns the variance that the records' errors give the observed output. An RMSD or correlation
   * has no gradient there, so it takes the square of what a perfect model would miss it by.
   */
  double variance(Batch batch, RecordErrors errors) {
    if (!errors.exist() || batch.records().length == 0) {
      return 0;
    }
    if (batch.parts().isEmpty()) {
      return variance(whole(batch), errors);
    }
    List<Part> parts = batch.parts();
    if (ofRecords.isFit()) {
      double[] fits = parts.stream().mapToDouble(part -> perfectFit(part, errors)).toArray();
      return square(second(batch, fits) - observed(batch));
    }
    if (reduction.isFit()) {
      return square(
          observedParts(batch).perfectFit(reduction, g -> variance(parts.get(g), errors))
              - observed(batch));
    }
    return chainedVariance(batch, errors);
  }

  private double variance(Part part, RecordErrors errors) {
    Sample sample = records(part, observed, weights);
    if (ofRecords == Statistic.RMSD) {
      return sample.mean(i -> errors.variance(part.records()[i]));
    }
    return ofRecords == Statistic.CORRELATION
        ? square(1 - perfectFit(part, errors))
        : errors.variance(sample.gradient(ofRecords), part.records());
  }

  private double perfectFit(Part part, RecordErrors errors) {
    return records(part, observed, weights)
        .perfectFit(ofRecords, i -> errors.variance(part.records()[i]));
  }

  /** Goes back to the records, since smoothing lets neighbouring groups share their errors. */
  private double chainedVariance(Batch batch, RecordErrors errors) {
    Gradient outer = observedParts(batch).gradient(reduction);
    int[] records = new int[batch.records().length];
    double[] byValue = new double[records.length];
    double[] byWeight = new double[records.length];
    int at = 0;
    for (int g = 0; g < batch.parts().size(); g++) {
      Part part = batch.parts().get(g);
      Gradient inner = records(part, observed, weights).gradient(ofRecords);
      double factor = outer.byValue().applyAsDouble(g);
      for (int i = 0; i < part.records().length; i++) {
        records[at] = part.records()[i];
        byValue[at] = factor * inner.byValue().applyAsDouble(i);
        byWeight[at++] = factor * inner.byWeight().applyAsDouble(i);
      }
    }
    return errors.variance(new Gradient(i -> byValue[i], i -> byWeight[i]), records);
  }

  private static double square(double x) {
    return x * x;
  }
}
