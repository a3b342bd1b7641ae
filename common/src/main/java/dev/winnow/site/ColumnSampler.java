package dev.winnow.site;

import dev.winnow.base.Storage;
import dev.winnow.cf.time.Calendar;
import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordBuffer;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Samples one variable of a member in columns of points, at every step. */
final class ColumnSampler {
  private final Collocator collocator;
  private final List<double[]> depths;
  private final int steps;

  /** A column's position, and its depths; a single NaN for a variable with none. */
  record Core(double lat, double lon, double[] depths) {}

  ColumnSampler(Storage storage, ObservationSet set, Period period, List<Core> cores) {
    depths = cores.stream().map(Core::depths).toList();
    steps = period.middles().length;
    List<Column> layout = new ArrayList<>(List.of(Column.LAT, Column.LON, Column.TIME));
    if (period.bounded()) {
      layout.addAll(List.of(Column.START, Column.END));
    }
    if (!Double.isNaN(depths.get(0)[0])) {
      layout.add(Column.DEPTH);
    }
    List<Records> whole = new ArrayList<>();
    RecordBuffer buffer = new RecordBuffer(layout, Integer.MAX_VALUE, whole::add);
    long number = 0;
    for (Core core : cores) {
      for (int step = 0; step < steps; step++) {
        double[] cells = {
          core.lat(),
          core.lon(),
          period.middles()[step],
          period.edges()[step],
          period.edges()[step + 1],
          0
        };
        for (double depth : core.depths()) {
          cells[period.bounded() ? 5 : 3] = depth;
          buffer.add(++number, "", cells);
        }
      }
    }
    buffer.flush();
    collocator =
        new Collocator(
            storage,
            set,
            new RecordFrame(Calendar.named(period.calendar()), null, null),
            whole.get(0));
  }

  /** Returns the values by core, step and depth; NaN where the member has none. */
  double[][][] read(Member member) throws MemberFailure {
    double[] values = collocator.collocate(member).values();
    double[][][] cores = new double[depths.size()][steps][];
    int at = 0;
    for (int c = 0; c < cores.length; c++) {
      for (int step = 0; step < steps; step++) {
        cores[c][step] = Arrays.copyOfRange(values, at, at + depths.get(c).length);
        at += depths.get(c).length;
      }
    }
    return cores;
  }
}
