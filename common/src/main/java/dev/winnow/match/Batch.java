package dev.winnow.match;

import dev.winnow.numeric.Block;
import dev.winnow.space.Candidates;
import java.util.Arrays;

/**
 * The candidates that are waiting to be screened by one wave, laid out by parameter, in rising
 * order of index.
 */
final class Batch {
  /** Large enough that the few left for a wave's last outputs still fill blocks. */
  static final int CAPACITY = 4096;

  /** Large enough to repay the loading of each group of emulators. */
  static final int GROUPED_CAPACITY = 1 << 16;

  /** Large enough for small cells in a {@link Subdivision}. */
  static final int SUBDIVIDED_CAPACITY = 1 << 18;

  private final double[][] columns;
  private final long[] indices;
  private int size;

  Batch(int parameters, int capacity) {
    columns = new double[parameters][capacity];
    indices = new long[capacity];
  }

  int capacity() {
    return indices.length;
  }

  int size() {
    return size;
  }

  long index(int place) {
    return indices[place];
  }

  double coordinate(int place, int parameter) {
    return columns[parameter][place];
  }

  double[] point(int place) {
    return Arrays.stream(columns).mapToDouble(column -> column[place]).toArray();
  }

  void clear() {
    size = 0;
  }

  /** Replaces the contents by consecutive candidates. */
  void generate(Candidates candidates, long first, int count) {
    candidates.fill(first, count, columns);
    for (int place = 0; place < count; place++) {
      indices[place] = first + place;
    }
    size = count;
  }

  /** Appends a point, under an index of the caller's. */
  void add(double[] point, long index) {
    for (int p = 0; p < columns.length; p++) {
      columns[p][size] = point[p];
    }
    indices[size++] = index;
  }

  /** Appends a candidate of another batch. */
  void add(Batch source, int place) {
    for (int p = 0; p < columns.length; p++) {
      columns[p][size] = source.columns[p][place];
    }
    indices[size++] = source.indices[place];
  }

  /** Packs the candidates at {@code count} places, from {@code places[from]} on, into a block. */
  void gather(int[] places, int from, int count, double[] block) {
    for (int p = 0; p < columns.length; p++) {
      double[] column = columns[p];
      for (int lane = 0; lane < count; lane++) {
        block[p * Block.LANES + lane] = column[places[from + lane]];
      }
    }
  }
}
