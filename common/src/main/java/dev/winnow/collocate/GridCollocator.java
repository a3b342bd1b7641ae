package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.stencil.Bracket;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.time.Window;
import dev.winnow.cf.units.Conversion;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.Arrays;
import java.util.List;

/**
 * Collocates some records with output that is all on one grid and one time axis. Members with the
 * same grid and steps share their stencils.
 */
final class GridCollocator {

  private final ObservationSet set;
  private final RecordFrame frame;
  private final Records records;
  private final ReadPlanner planner;
  private final UnitRule units;
  private final int slabLimit;
  private final SlabReader reader;

  /** The present member's sums, in the order of its plan. */
  private final double[] sums;

  /** Takes whether the records are all known to be at the output's one site. */
  GridCollocator(
      ObservationSet set, RecordFrame frame, Records records, int slabLimit, boolean atSite) {
    this.set = set;
    this.frame = frame;
    this.records = records;
    this.planner = new ReadPlanner(set, frame, records, 2 * slabLimit, atSite);
    this.units = new UnitRule(set, set.units() == null ? frame.units() : set.units());
    this.slabLimit = slabLimit;
    this.sums = new double[records.size()];
    this.reader = new SlabReader(slabLimit);
  }

  /**
   * Returns a member's value at each record.
   *
   * @throws InputException if the study asks for what no member could give
   */
  Collocated collocate(OpenFiles files, Headers headers) throws MemberFailure {
    MemberOutput output = MemberOutput.of(files, headers, set, records);
    ReadPlan plan = planner.plan(output);
    MemberLevels levels = output.levels();
    byte[] status = plan.status();
    Arrays.fill(sums, plan.start());
    for (ReadBatch batch : plan) {
      double[] values = evaluate(files, output, batch);
      if (levels == null) {
        batch.addTo(sums, values);
      } else {
        batch.addTo(sums, status, values, levels.read(files, batch, records, reader));
      }
    }
    Collocated result = new Collocated(plan.byRecord(sums), status);
    explainGaps(files, output, plan, result);
    units.adjustForMonths(result.values(), records, frame.calendar(), output);
    requireValid(result.values());
    return result;
  }

  /** Returns a line on a member's positions, levels, steps and units, from its headers alone. */
  String describe(OpenFiles files, Headers headers) throws MemberFailure {
    return new Interpretation(set, frame, records, MemberOutput.of(files, headers, set, records))
        .describe(units);
  }

  /**
   * Returns for each record a key that it shares with those of the same nearest cell, step and
   * level, in any block, or -1 if it lies outside. A mean over several steps shares its key only
   * with means over the same ones.
   */
  long[] cellsAndSteps(OpenFiles files, Headers headers) throws MemberFailure {
    MemberOutput output = MemberOutput.of(files, headers, set, records);
    ReadPlan plan = planner.nearest(output);
    MemberLevels levels = output.levels();
    TimeAxis time = output.leading().time();
    long steps = time == null ? 1 : time.size();
    long cells = (long) output.leading().grid().rows() * output.leading().grid().columns();
    long[] keys = new long[records.size()];
    Arrays.fill(keys, -1);
    for (ReadBatch batch : plan) {
      MemberLevels.Placed placed =
          levels == null ? null : levels.read(files, batch, records, reader);
      for (int sample = 0; sample < batch.samples(); sample++) {
        int record = batch.record(sample);
        int point = batch.point(sample);
        Window window = plan.window(record);
        Bracket level = placed == null ? Bracket.at(0) : placed.locate(record, point);
        if (level != null && batch.step(point) == window.first()) {
          long column = ((window.count() - 1) * steps + window.first()) * cells + batch.cell(point);
          keys[record] = column * output.layers().size() + level.nearest().low();
        }
      }
    }
    return keys;
  }

  /** Refuses what is the study's fault, and returns the member's variables. */
  List<Series> check(OpenFiles files, Headers headers) throws MemberFailure {
    MemberOutput output = MemberOutput.of(files, headers, set, records);
    List<Series> series = output.variables();
    planner.plan(output);
    series.forEach(one -> units.conversions(one, series));
    units.ofResult();
    return series;
  }

  void requireSameUnits(List<Series> one, List<Series> other) {
    units.requireAlike(one, other);
  }

  void reportDoubts(OpenFiles files, Headers headers, boolean atSite, Warnings warnings)
      throws MemberFailure {
    Interpretation reading =
        new Interpretation(set, frame, records, MemberOutput.of(files, headers, set, records));
    reading.reportDoubts(files, headers.hints(), warnings);
    if (!atSite) {
      reading.reportPlaces(warnings);
    }
  }

  /** Returns the set's expression at each of a batch's points, on each level that is kept. */
  private double[] evaluate(OpenFiles files, MemberOutput output, ReadBatch batch)
      throws MemberFailure {
    List<Series> series = output.variables();
    if (set.variable().isName() && output.layers().size() == 1) {
      Series only = series.get(0);
      return reader.borrow(files, only, batch, output.layers(), units.conversions(only, series));
    }
    double[][] variables = new double[series.size()][];
    for (int v = 0; v < variables.length; v++) {
      Series one = series.get(v);
      variables[v] =
          reader.read(files, one, batch, output.layers(), units.conversions(one, series));
    }
    double[] values = variables[0];
    if (!set.variable().isName()) {
      double[] results = set.variable().evaluateColumns(variables, values.length);
      Conversion conversion = units.ofResult();
      values = Arrays.stream(results).map(conversion::apply).toArray();
    }
    return output.layers().reduce(values, set.sampling().select());
  }

  /** Gives each record that has no value a status, and each that has a status no value. */
  private void explainGaps(OpenFiles files, MemberOutput output, ReadPlan plan, Collocated result)
      throws MemberFailure {
    byte[] status = result.status();
    double[] values = result.values();
    boolean masked = false;
    for (int r = 0; r < status.length; r++) {
      if (status[r] != Status.OK.code()) {
        values[r] = Double.NaN;
      } else if (Double.isNaN(values[r])) {
        status[r] = Status.MASKED.code();
        masked = true;
      }
    }
    for (int v = 0; masked && v < output.variables().size(); v++) {
      int stop = new EarlyStop(files, output.variables().get(v), slabLimit).step();
      for (int r = 0; r < status.length; r++) {
        if (status[r] == Status.MASKED.code() && plan.window(r).last() >= stop) {
          status[r] = Status.OUTSIDE_TIME.code();
        }
      }
    }
  }

  private void requireValid(double[] values) throws MemberFailure {
    double min = set.validMin();
    double max = set.validMax();
    for (int r = 0; r < values.length; r++) {
      boolean low = values[r] < min;
      if (low || values[r] > max) {
        throw new MemberFailure(
            Text.format(
                "%s is %s at record %d, %s %s of %s",
                set.variable(),
                Text.rounded(values[r], 6),
                records.numbers()[r],
                low ? "below" : "above",
                set.key(low ? "valid.min" : "valid.max"),
                Text.exact(low ? min : max)));
      }
    }
  }
}
