package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.MovingGrid;
import dev.winnow.cf.stencil.Stencil;
import dev.winnow.cf.time.Window;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Places records afresh at each step of a grid that moves, as a nest that follows a storm does. */
record MovingFootprints(Series series, MovingGrid grid, ObservationSet set, Records records) {
  /** Each pair of a record and a step has its own cells, which are all held at once. */
  private static final int MAX_SAMPLES = 4 * Records.BLOCK;

  /** Returns the cells at each step of each record's window, which is null if it has no steps. */
  Footprints at(Window[] windows, boolean nearest) {
    int[] firsts = new int[windows.length];
    Map<Integer, List<Integer>> byStep = new TreeMap<>();
    int samples = 0;
    for (int r = 0; r < windows.length; r++) {
      firsts[r] = samples;
      for (int s = 0; windows[r] != null && s < windows[r].count(); s++) {
        byStep.computeIfAbsent(windows[r].first() + s, step -> new ArrayList<>()).add(r);
        requireRoom(++samples);
      }
    }
    double[] lat = records.column(Column.LAT);
    double[] lon = records.column(Column.LON);
    Stencil all = new Stencil(samples, 1);
    byStep.forEach(
        (step, own) -> {
          Grid there = grid.steps().get(series.index(step));
          Stencil stencil =
              there
                  .stencil(pick(lat, own), pick(lon, own), nearest, set.sampling().maxDistance())
                  .orElseThrow();
          for (int i = 0; i < own.size(); i++) {
            int entry = firsts[own.get(i)] + step - windows[own.get(i)].first();
            for (int c = 0; c < stencil.count(i); c++) {
              all.add(entry, stencil.index(i, c), stencil.weight(i, c));
            }
          }
        });
    return new Footprints(grid, all, (r, step) -> firsts[r] + step - windows[r].first(), true);
  }

  private void requireRoom(int samples) {
    if (samples > MAX_SAMPLES) {
      throw new InputException(
          series.first().place(),
          "its grid moves, and the records of " + set.path() + " span too many of its steps.",
          "Keep fewer records, or set the wave's output to a fixed domain.");
    }
  }

  private static double[] pick(double[] values, List<Integer> indices) {
    return indices.stream().mapToDouble(index -> values[index]).toArray();
  }
}
