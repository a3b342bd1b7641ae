package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Stencil;
import java.util.Optional;
import java.util.stream.IntStream;

/** A grid's rule for choosing and weighting the cells that give the value at one position. */
@FunctionalInterface
interface Placement {
  /** Adds a record's terms, or none if it lies outside the grid. */
  void add(Stencil stencil, int record, double lat, double lon);

  /** Applies the rule to every record that has a position. */
  default Stencil stencil(double[] lat, double[] lon, int usualTerms) {
    Stencil stencil = new Stencil(lat.length, usualTerms);
    for (int record = 0; record < lat.length; record++) {
      if (Position.exists(lat[record], lon[record])) {
        add(stencil, record, lat[record], lon[record]);
      }
    }
    return stencil;
  }

  /** Leaves out the records that have no centre of their cells within reach, unless it is NaN. */
  static Stencil within(double reach, Grid grid, Stencil stencil, double[] lat, double[] lon) {
    if (Double.isNaN(reach)) {
      return stencil;
    }
    return stencil.retain(
        record ->
            IntStream.range(0, stencil.count(record))
                .map(term -> stencil.index(record, term))
                .mapToObj(cell -> grid.centre(cell / grid.columns(), cell % grid.columns()))
                .flatMap(Optional::stream)
                .anyMatch(at -> at.kilometresTo(new Position(lat[record], lon[record])) <= reach));
  }
}
