package dev.winnow.collocate;

import dev.winnow.cf.file.ElementPicker;
import dev.winnow.cf.file.ElementPicker.Picks;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.units.Conversion;
import java.util.List;

/**
 * Reads variables at the points of read batches, a box of neighbouring points at a time. It is for
 * one thread.
 */
final class SlabReader {
  private final ElementPicker picker = new ElementPicker();
  private final int limit;
  private double[] lent = new double[0];

  /** Reads at most {@code limit} elements at once. */
  SlabReader(int limit) {
    this.limit = limit;
  }

  /** Returns the value in each layer at each point, given the conversion of units for each part. */
  double[] read(
      OpenFiles files, Series series, ReadBatch batch, Layers layers, List<Conversion> conversions)
      throws MemberFailure {
    return fill(
        new double[Math.multiplyExact(batch.points(), layers.size())],
        files,
        series,
        batch,
        layers,
        conversions);
  }

  /** Does likewise, at the start of an array that may be longer and that the next call reuses. */
  double[] borrow(
      OpenFiles files, Series series, ReadBatch batch, Layers layers, List<Conversion> conversions)
      throws MemberFailure {
    int size = Math.multiplyExact(batch.points(), layers.size());
    lent = lent.length < size ? new double[size] : lent;
    return fill(lent, files, series, batch, layers, conversions);
  }

  private double[] fill(
      double[] values,
      OpenFiles files,
      Series series,
      ReadBatch batch,
      Layers layers,
      List<Conversion> conversions)
      throws MemberFailure {
    for (ReadBoxes.Box box : batch.boxes(series, layers.size(), limit).all()) {
      VariablePart part = series.parts().get(box.part());
      Slab slab = box.slab(part);
      Picks picks =
          new Picks(box.places(), layers.offsets(part, slab), values, box.first() * layers.size());
      Conversion conversion = conversions.get(box.part());
      if (!files.read(
          part.file(),
          file -> picker.values(file, part.field().variable(), slab, picks, conversion))) {
        throw new MemberFailure(part.place() + " has an infinite value");
      }
    }
    return values;
  }
}
