package dev.winnow.emulator.network;

import dev.winnow.metric.OutputLattice;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A lattice as one flat array, in which each neighbour is a fixed step away. A grid has an empty
 * cell after each row and an empty row after each part, so that no step wraps round an edge.
 *
 * @param cells each output's place
 * @param present 1 where an output varies among the members, and otherwise 0
 * @param taps the steps to a cell's neighbours, and 0 for itself
 */
record FlatLattice(int[] cells, double[] present, int[] taps) {
  static FlatLattice of(OutputLattice lattice, boolean[] varies) {
    int margin = lattice.isGrid() ? 1 : 0;
    int width = lattice.columns() + margin;
    int area = (lattice.rows() + margin) * width;
    int[] cells =
        Arrays.stream(lattice.places())
            .map(
                place -> {
                  int line = place / lattice.columns();
                  return line / lattice.rows() * area
                      + line % lattice.rows() * width
                      + place % lattice.columns();
                })
            .toArray();
    double[] present = new double[lattice.parts().size() * area];
    for (int output = 0; output < cells.length; output++) {
      present[cells[output]] = varies[output] ? 1 : 0;
    }
    IntStream within =
        IntStream.rangeClosed(-margin, margin)
            .flatMap(row -> IntStream.rangeClosed(row * width - margin, row * width + margin));
    IntStream across = lattice.parts().size() > 1 ? IntStream.of(-area, area) : IntStream.empty();
    return new FlatLattice(cells, present, IntStream.concat(within, across).sorted().toArray());
  }
}
