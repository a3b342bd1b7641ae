package dev.winnow.collocate;

import dev.winnow.cf.field.Field;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.TimeAxis;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;

/**
 * Finds where a run stopped that had laid out its whole time axis beforehand. Its last steps are
 * fill in every cell, whereas a mask spares some cells, or comes and goes.
 */
record EarlyStop(OpenFiles files, Series series, int slabLimit) {
  /** Returns the first step that was never written, or the greatest integer if all were. */
  int step() throws MemberFailure {
    TimeAxis time = series.time();
    if (time == null) {
      return Integer.MAX_VALUE;
    }
    TimeAxis.Step end = time.step(time.size() - 1);
    VariablePart last = series.parts().get(end.part());
    if (files.read(last.file(), file -> reached(file, last, end.index()))) {
      return Integer.MAX_VALUE;
    }
    BitSet[] byPart = new BitSet[series.parts().size()];
    for (int p = 0; p < byPart.length; p++) {
      VariablePart part = series.parts().get(p);
      byPart[p] = files.read(part.file(), file -> stepsWithValues(file, part, part.whole()));
    }
    BitSet written = new BitSet();
    for (int step = 0; step < time.size(); step++) {
      written.set(step, byPart[series.part(step)].get(series.index(step)));
    }
    // A model may have no diagnostics to write at its initial time.
    int stop = written.nextClearBit(isOneCell() ? 0 : 1);
    return stop == written.length() ? stop : Integer.MAX_VALUE;
  }

  /** One cell's mask spares no other, so a site's other variables show that it ran on. */
  private boolean reached(DataFile file, VariablePart part, int index) throws IOException {
    if (hasValue(file, part, index)) {
      return true;
    }
    for (Variable other : isOneCell() ? DataVariables.in(file) : List.<Variable>of()) {
      Field field = part.field().beside(file, other);
      VariablePart sibling = part.with(field, part.times(), List.of());
      if (other.dimensions().equals(part.field().variable().dimensions())
          && hasValue(file, sibling, index)) {
        return true;
      }
    }
    return false;
  }

  private boolean hasValue(DataFile file, VariablePart part, int index) throws IOException {
    Slab slab = part.whole();
    int dimension = part.field().layout().step();
    if (dimension >= 0) {
      slab.origin()[dimension] = index;
      slab.shape()[dimension] = 1;
    }
    return !stepsWithValues(file, part, slab).isEmpty();
  }

  /** Returns the steps of a slab, counted from its first, that have any value. */
  private BitSet stepsWithValues(DataFile file, VariablePart part, Slab whole) throws IOException {
    int dimension = part.field().layout().step();
    int steps = dimension < 0 ? 1 : whole.shape()[dimension];
    long stride = dimension < 0 ? 1 : whole.strides()[dimension];
    BitSet found = new BitSet();
    for (long first = 0; first < whole.size() && found.cardinality() < steps; ) {
      Slab slab = Slab.from(first, whole.shape(), slabLimit);
      for (int d = 0; d < slab.origin().length; d++) {
        slab.origin()[d] += whole.origin()[d];
      }
      for (double value : file.values(part.field().variable(), slab)) {
        if (!Double.isNaN(value)) {
          found.set((int) (first / stride % steps));
        }
        first++;
      }
    }
    return found;
  }

  private boolean isOneCell() {
    return series.grid().rows() * series.grid().columns() == 1;
  }
}
