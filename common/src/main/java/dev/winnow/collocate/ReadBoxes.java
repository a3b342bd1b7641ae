package dev.winnow.collocate;

import dev.winnow.cf.field.Field;
import dev.winnow.cf.file.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The points of a read batch, grouped into boxes of neighbouring cells that each take one read.
 * They serve every series whose files are laid out alike.
 */
final class ReadBoxes {
  /** Reading this many unwanted elements costs about as much as starting another read. */
  private static final int WORTH_SKIPPING = 1 << 16;

  private final int[] arrangement;
  private final List<Box> boxes = new ArrayList<>();

  /** A range of indices, both ends included. */
  record Span(int first, int last) {
    boolean has(int index) {
      return index >= first && index <= last;
    }

    Span with(int index) {
      return has(index) ? this : new Span(Math.min(first, index), Math.max(last, index));
    }

    int length() {
      return last - first + 1;
    }
  }

  /**
   * Some steps, rows and columns of one part. On a cubed sphere, the rows are those of one face.
   *
   * @param first the first of the points that it holds
   * @param places where each of them lies in the box's slab
   */
  record Box(int part, int first, int[] places, Span steps, Span rows, Span columns) {
    Slab slab(VariablePart of) {
      Slab slab = of.whole();
      Field.Layout layout = of.field().layout();
      narrow(slab, layout.step(), steps);
      int face = rows.first() / of.field().rowsInFace();
      int above = face * of.field().rowsInFace();
      narrow(slab, layout.face(), only(face));
      narrow(slab, layout.row(), new Span(rows.first() - above, rows.last() - above));
      narrow(slab, layout.column(), columns);
      return slab;
    }

    private static void narrow(Slab slab, int dimension, Span span) {
      if (dimension >= 0) {
        slab.origin()[dimension] = span.first();
        slab.shape()[dimension] = span.length();
      }
    }
  }

  /** Makes boxes of at most {@code limit} elements, counting every layer. */
  ReadBoxes(ReadBatch batch, Series series, int layers, int limit) {
    this.arrangement = arrangement(batch, series, layers, limit);
    for (int point = 0; point < batch.points(); ) {
      Box box = boxFrom(point, batch, series, layers, limit / layers);
      place(box, batch, series);
      boxes.add(box);
      point += box.places().length;
    }
  }

  /** Returns all that a batch's boxes depend on. */
  static int[] arrangement(ReadBatch batch, Series series, int layers, int limit) {
    IntStream.Builder all = IntStream.builder().add(layers).add(limit).add(series.grid().columns());
    int last = -1;
    for (int step : batch.steps()) {
      int part = series.part(step);
      all.add(part).add(series.index(step));
      if (part != last) {
        Field.Layout layout = series.parts().get(part).field().layout();
        int[] shape = series.parts().get(part).whole().shape();
        all.add(layout.step())
            .add(layout.face())
            .add(layout.row())
            .add(layout.column())
            .add(shape.length);
        Arrays.stream(shape).forEach(all);
        last = part;
      }
    }
    return all.build().toArray();
  }

  boolean serve(int[] other) {
    return Arrays.equals(arrangement, other);
  }

  List<Box> all() {
    return boxes;
  }

  private static Box boxFrom(int first, ReadBatch batch, Series series, int layers, int limit) {
    int columns = series.grid().columns();
    int part = series.part(batch.step(first));
    Span steps = only(series.index(batch.step(first)));
    Span rows = only(batch.cell(first) / columns);
    Span across = only(batch.cell(first) % columns);
    int inFace = series.parts().get(part).field().rowsInFace();
    int end = first + 1;
    for (; end < batch.points(); end++) {
      int row = batch.cell(end) / columns;
      int column = batch.cell(end) - row * columns;
      if (batch.step(end) == batch.step(end - 1) && rows.has(row) && across.has(column)) {
        continue;
      }
      if (series.part(batch.step(end)) != part || row / inFace != rows.first() / inFace) {
        break;
      }
      Span moreSteps = steps.with(series.index(batch.step(end)));
      Span moreRows = rows.with(row);
      Span moreAcross = across.with(column);
      long area = (long) moreRows.length() * moreAcross.length();
      long skipped = (moreSteps.length() - steps.length() - 1) * area * layers;
      if (moreSteps.length() * area > limit || skipped > WORTH_SKIPPING) {
        break;
      }
      steps = moreSteps;
      rows = moreRows;
      across = moreAcross;
    }
    return new Box(part, first, new int[end - first], steps, rows, across);
  }

  private static void place(Box box, ReadBatch batch, Series series) {
    VariablePart part = series.parts().get(box.part());
    Field.Layout layout = part.field().layout();
    long[] strides = box.slab(part).strides();
    long perStep = layout.step() < 0 ? 0 : strides[layout.step()];
    long perRow = layout.row() < 0 ? 0 : strides[layout.row()];
    long perColumn = layout.column() < 0 ? 0 : strides[layout.column()];
    long corner =
        box.steps().first() * perStep
            + box.rows().first() * perRow
            + box.columns().first() * perColumn;
    int columns = series.grid().columns();
    int[] places = box.places();
    int step = -1;
    long start = 0;
    for (int p = 0; p < places.length; p++) {
      int point = box.first() + p;
      if (batch.step(point) != step) {
        step = batch.step(point);
        start = series.index(step) * perStep - corner;
      }
      int row = batch.cell(point) / columns;
      places[p] = (int) (start + row * perRow + (batch.cell(point) - row * columns) * perColumn);
    }
  }

  private static Span only(int index) {
    return new Span(index, index);
  }
}
