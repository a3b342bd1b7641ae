package dev.winnow.collocate;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.time.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The cells and time steps that a block of records needs, divided into read batches of bounded
 * size. They go forward in time, so that the output is read once however the records are ordered.
 */
final class ReadPlan implements Iterable<ReadBatch> {
  /** Batches are kept for the next member if they hold no more terms than a block of points can. */
  private static final long KEPT_TERMS = 1 << 23;

  /**
   * A batch ends with the step at which it has this many terms, so its values stay in the cache.
   */
  private static final int SNUG_TERMS = 1 << 16;

  private final Footprints cells;
  private final @Nullable TimeAxis time;
  private final Window[] windows;
  private final CellMethod combination;
  private final byte[] status;
  private final int limit;
  private final long terms;
  private final long samples;

  /** For each step, how many terms it and those before it have. */
  private final long[] termsThrough;

  /** The records whose status is OK, in order of their first steps. */
  private final int[] order;

  /** Each record's place in that order, or 0 if it has none. */
  private final int[] ranks;

  private @Nullable List<ReadBatch> kept;

  /** Plans the records whose status is OK, in batches of about {@code limit} terms at most. */
  ReadPlan(
      Footprints cells,
      @Nullable TimeAxis time,
      Window[] windows,
      CellMethod combination,
      byte[] status,
      int limit) {
    this.cells = cells;
    this.time = time;
    this.windows = windows;
    this.combination = combination;
    this.status = status;
    this.limit = limit;
    int[] places = new int[(time == null ? 1 : time.size()) + 1];
    this.termsThrough = new long[places.length];
    long sampleCount = 0;
    for (int r = 0; r < status.length; r++) {
      if (status[r] == Status.OK.code()) {
        places[windows[r].first() + 1]++;

        for (int step = windows[r].first(); step <= windows[r].last(); step++) {
          if (windows[r].takes(step)) {
            sampleCount++;
            termsThrough[step] += cells.count(r, step);
          }
        }
      }
    }
    this.samples = sampleCount;
    for (int step = 1; step < places.length; step++) {
      places[step] += places[step - 1];
      termsThrough[step] += termsThrough[step - 1];
    }
    this.terms = termsThrough[places.length - 1];
    this.ranks = new int[status.length];
    this.order = new int[places[places.length - 1]];
    for (int r = 0; r < status.length; r++) {
      if (status[r] == Status.OK.code()) {
        ranks[r] = places[windows[r].first()]++;
        order[ranks[r]] = r;
      }
    }
  }

  /** Returns a new array of each record's status, as far as the grid and the steps decide it. */
  byte[] status() {
    return Arrays.copyOf(status, status.length);
  }

  /**
   * Returns each record's sum from those that the batches made. Only an OK record's has meaning.
   */
  double[] byRecord(double[] sums) {
    double[] values = new double[ranks.length];
    for (int r = 0; r < values.length; r++) {
      values[r] = sums[ranks[r]];
    }
    return values;
  }

  /** Returns how the steps of each record are combined. */
  CellMethod combination() {
    return combination;
  }

  /** Returns what each record's sum, or extreme, starts from. */
  double start() {
    return switch (combination) {
      case MAXIMUM -> Double.NEGATIVE_INFINITY;
      case MINIMUM -> Double.POSITIVE_INFINITY;
      default -> 0;
    };
  }

  private double weight(Window window, int step) {
    if (window.weights() != null) {
      return window.weights()[step - window.first()];
    }
    if (time == null || combination.isExtreme()) {
      return 1;
    }
    return combination == CellMethod.SUM ? time.share(window, step) : time.weight(window, step);
  }

  /** Returns the steps of a record whose status is OK. */
  Window window(int record) {
    return windows[record];
  }

  @Override
  public Iterator<ReadBatch> iterator() {
    if (kept == null && terms <= KEPT_TERMS) {
      List<ReadBatch> batches = new ArrayList<>();
      new Sweep().forEachRemaining(batches::add);
      kept = batches;
    }
    return kept == null ? new Sweep() : kept.iterator();
  }

  /** Goes through the steps, holding the ranks of the records whose windows include this one. */
  private final class Sweep implements Iterator<ReadBatch> {
    private final int[] active = new int[order.length];
    private long termsLeft = terms;
    private long samplesLeft = samples;
    private int admitted;
    private int step = -1;

    // Of the first `size` active records, those before `next` are done with this step, and the
    // `staying` that need the following one have been moved to the front.
    private int size;
    private int next;
    private int staying;

    @Override
    public boolean hasNext() {
      return samplesLeft > 0;
    }

    @Override
    public ReadBatch next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      advance();
      int room =
          (int) Math.min(snugTerms(), Math.max(limit, cells.count(order[active[next]], step)));
      ReadBatch.Builder batch =
          new ReadBatch.Builder(cells, combination, (int) Math.min(samplesLeft, room), room);
      while (hasNext()) {
        advance();
        int rank = active[next];
        int record = order[rank];
        if (!batch.add(record, rank, step, weight(windows[record], step))) {
          break;
        }
        next++;
        samplesLeft--;
        termsLeft -= cells.count(record, step);
        if (windows[record].last() > step) {
          active[staying++] = rank;
        }
      }
      return batch.build();
    }

    /** Returns the terms up to the end of a step: the first that gives enough, or the last. */
    private long snugTerms() {
      long done = terms - termsLeft;
      int last = step;
      while (termsThrough[last] < terms && termsThrough[last] - done < SNUG_TERMS) {
        last++;
      }
      return termsThrough[last] - done;
    }

    /** Moves on to the next record that takes its step. */
    private void advance() {
      for (nextStep(); !windows[order[active[next]]].takes(step); nextStep()) {
        active[staying++] = active[next++];
      }
    }

    /** Moves on to the next step that any record spans, if this one is done. */
    private void nextStep() {
      if (next == size) {
        size = staying;
        next = 0;
        staying = 0;
        step = size > 0 ? step + 1 : windows[order[admitted]].first();
        while (admitted < order.length && windows[order[admitted]].first() == step) {
          active[size++] = admitted++;
        }
      }
    }
  }
}
