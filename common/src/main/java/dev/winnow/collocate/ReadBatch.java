package dev.winnow.collocate;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.stencil.Bracket;
import dev.winnow.cf.stencil.Stencil;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * The records and time steps that one read of a member's file serves. A sample is one record at one
 * step, and has a term for each of the record's cells. A point is a step and a cell, which is read
 * once for all its terms.
 */
final class ReadBatch {
  /** Enough for the variables of an expression and its levels, which are mostly laid out alike. */
  private static final int KEPT_BOXES = 4;

  private final CellMethod combination;
  private final int samples;
  private final int[] records;

  /** Where each sample's record has its sum: by its first step, so that a batch's lie together. */
  private final int[] ranks;

  private final double[] stepWeights;

  /** For each sample, where its terms end. */
  private final int[] ends;

  private final int[] termPoints;
  private final double[] cellWeights;

  /** Each point as its step in the high half and its cell in the low, sorted. */
  private final long[] points;

  private final int[] steps;
  private final Deque<ReadBoxes> kept = new ArrayDeque<>();

  private ReadBatch(Builder built) {
    this.combination = built.combination;
    this.steps = built.steps.build().toArray();
    this.samples = built.samples;
    this.records = Arrays.copyOf(built.records, samples);
    this.ranks = Arrays.copyOf(built.ranks, samples);
    this.stepWeights = Arrays.copyOf(built.stepWeights, samples);
    this.ends = Arrays.copyOf(built.ends, samples);
    this.termPoints = built.termPoints;
    this.cellWeights = built.cellWeights;
    this.points = Arrays.copyOf(built.keys, built.points);
  }

  int points() {
    return points.length;
  }

  /** Returns the distinct steps of its points, in order. */
  int[] steps() {
    return steps;
  }

  /** Returns the boxes in which to read a series, and keeps them for other members. */
  ReadBoxes boxes(Series series, int layers, int limit) {
    int[] arrangement = ReadBoxes.arrangement(this, series, layers, limit);
    for (ReadBoxes boxes : kept) {
      if (boxes.serve(arrangement)) {
        return boxes;
      }
    }
    if (kept.size() == KEPT_BOXES) {
      kept.removeLast();
    }
    kept.addFirst(new ReadBoxes(this, series, layers, limit));
    return kept.getFirst();
  }

  int step(int point) {
    return (int) (points[point] >>> 32);
  }

  int cell(int point) {
    return (int) points[point];
  }

  int samples() {
    return samples;
  }

  int record(int sample) {
    return records[sample];
  }

  /** Returns the point of a sample's first term. */
  int point(int sample) {
    return termPoints[sample == 0 ? 0 : ends[sample - 1]];
  }

  /**
   * Adds each sample to its record's sum, given the value at each point. Missing cells are left out
   * and the rest renormalised. A missing step is not, as that would extrapolate in time.
   */
  void addTo(double[] sums, double[] atPoints) {
    int first = 0;
    for (int sample = 0; sample < samples; sample++) {
      int end = ends[sample];
      double mean = end - first == 4 ? meanOfFour(atPoints, first) : Double.NaN;
      if (!Double.isFinite(mean)) {
        mean = mean(atPoints, first, end);
      }
      combine(sums, sample, mean);
      first = end;
    }
  }

  private void combine(double[] sums, int sample, double value) {
    int rank = ranks[sample];
    if (combination == CellMethod.MAXIMUM) {
      sums[rank] = Math.max(sums[rank], value);
    } else if (combination == CellMethod.MINIMUM) {
      sums[rank] = Math.min(sums[rank], value);
    } else {
      sums[rank] += stepWeights[sample] * value;
    }
  }

  private double mean(double[] atPoints, int first, int end) {
    double sum = 0;
    double weight = 0;
    for (int term = first; term < end; term++) {
      double value = atPoints[termPoints[term]];
      if (Double.isFinite(value)) {
        sum += cellWeights[term] * value;
        weight += cellWeights[term];
      }
    }
    return sum / weight;
  }

  /** Does the arithmetic of {@link #mean} with no loop. It is finite only if no cell is missing. */
  private double meanOfFour(double[] atPoints, int first) {
    double a = cellWeights[first];
    double b = cellWeights[first + 1];
    double c = cellWeights[first + 2];
    double d = cellWeights[first + 3];
    double sum = 0;
    sum += a * atPoints[termPoints[first]];
    sum += b * atPoints[termPoints[first + 1]];
    sum += c * atPoints[termPoints[first + 2]];
    sum += d * atPoints[termPoints[first + 3]];
    return sum / (a + b + c + d);
  }

  /** Does likewise, given each point's column of values, which is interpolated first. */
  void addTo(double[] sums, byte[] status, double[] inColumns, MemberLevels.Placed levels) {
    int count = levels.columns().levels();
    int term = 0;
    for (int sample = 0; sample < samples; sample++) {
      int record = records[sample];
      double sum = 0;
      double weight = 0;
      boolean inside = false;
      boolean outside = false;
      for (; term < ends[sample]; term++) {
        int point = termPoints[term];
        Bracket around = levels.locate(record, point);
        if (around == null) {
          outside |= !levels.columns().isMissing(point);
          continue;
        }
        inside = true;
        double low = inColumns[point * count + around.low()];
        double value = low + around.fraction() * (inColumns[point * count + around.high()] - low);
        if (Double.isFinite(value)) {
          sum += cellWeights[term] * value;
          weight += cellWeights[term];
        }
      }
      combine(sums, sample, sum / weight);
      if (outside && !inside) {
        boolean given = !Double.isNaN(levels.positions()[record]);
        status[record] = (given ? Status.OUTSIDE_LEVELS : Status.NO_LEVEL).code();
      }
    }
  }

  /** Gathers samples in order of step, and finds the distinct cells of each step in turn. */
  static final class Builder {
    private final Footprints cells;
    private final CellMethod combination;
    private final int[] records;
    private final int[] ranks;
    private final double[] stepWeights;
    private final int[] ends;
    private final int[] termPoints;
    private final double[] cellWeights;

    /** The points so far; then, from {@code settled}, the present step's cells with their terms. */
    private final long[] keys;

    private final RadixSorter sorter = new RadixSorter();
    private final IntStream.Builder steps = IntStream.builder();
    private int samples;
    private int terms;
    private int settled;
    private int points;
    private int step = -1;

    Builder(Footprints cells, CellMethod combination, int mostSamples, int mostTerms) {
      this.combination = combination;
      this.cells = cells;
      this.records = new int[mostSamples];
      this.ranks = new int[mostSamples];
      this.stepWeights = new double[mostSamples];
      this.ends = new int[mostSamples];
      this.termPoints = new int[mostTerms];
      this.cellWeights = new double[mostTerms];
      this.keys = new long[mostTerms];
    }

    /** Adds a sample, if there is room for it. */
    boolean add(int record, int rank, int atStep, double weight) {
      Stencil stencil = cells.stencil();
      int entry = cells.entries().applyAsInt(record, atStep);
      if (terms + stencil.count(entry) > keys.length) {
        return false;
      }
      if (atStep != step) {
        settle();
        step = atStep;
        steps.add(step);
      }
      for (int c = 0; c < stencil.count(entry); c++) {
        keys[terms] = (long) stencil.index(entry, c) << 32 | terms;
        cellWeights[terms++] = stencil.weight(entry, c);
      }
      records[samples] = record;
      ranks[samples] = rank;
      stepWeights[samples] = weight;
      ends[samples++] = terms;
      return true;
    }

    ReadBatch build() {
      settle();
      return new ReadBatch(this);
    }

    // A key carries its term through the sort, so no term has to search for its point.
    private void settle() {
      sorter.sort(keys, settled, terms);
      for (; settled < terms; settled++) {
        long key = keys[settled];
        long point = (long) step << 32 | key >>> 32;
        if (points == 0 || keys[points - 1] != point) {
          keys[points++] = point;
        }
        termPoints[(int) key] = points - 1;
      }
    }
  }
}
