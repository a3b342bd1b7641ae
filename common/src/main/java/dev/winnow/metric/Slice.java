package dev.winnow.metric;

import dev.winnow.observation.Column;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Some selected records of one block that share a basis of EOFs.
 *
 * @param site the site whose basis it is, or an empty string
 * @param indices the records' places in the selection
 */
public record Slice(String site, int[] indices) {
  /** The columns that say where and when a record is. */
  public static final List<Column> COORDINATES =
      List.of(Column.TIME, Column.LAT, Column.LON, Column.PRESSURE, Column.HEIGHT, Column.DEPTH);

  /**
   * What the records of a slice have besides the members' values.
   *
   * @param errors how far each observed value moves with its record's own error; NaN where it has
   *     none
   * @param perCent how far it moves with an error of 1%
   * @param coordinates a row for each of {@link #COORDINATES}
   */
  public record Records(
      double[] observed,
      double[] weights,
      double[] errors,
      double[] perCent,
      String[] sites,
      double[][] coordinates)
      implements Serializable {}

  /** Divides a selection by site, if its recipe says so, and into slices of at most this width. */
  public static List<Slice> divide(Selection selection, int width) {
    SiteNames names = new SiteNames(selection.records());
    Map<String, List<Integer>> sites = new LinkedHashMap<>();
    for (int i = 0; i < selection.size(); i++) {
      String site = selection.recipe().bySite() ? names.of(selection.position(i)) : "";
      sites.computeIfAbsent(site, name -> new ArrayList<>()).add(i);
    }
    List<Slice> slices = new ArrayList<>();
    sites.forEach(
        (site, all) -> {
          for (int from = 0; from < all.size(); from += width) {
            List<Integer> some = all.subList(from, Math.min(all.size(), from + width));
            slices.add(new Slice(site, some.stream().mapToInt(i -> i).toArray()));
          }
        });
    return slices;
  }

  /** Returns a member's values in each slice, given its value for every record of the block. */
  public static List<double[]> values(List<Slice> slices, Selection selection, double[] values) {
    double[] selected = selection.values(values);
    return slices.stream().map(slice -> slice.pick(selected)).toList();
  }

  /** Returns the records of each slice. */
  public static List<Records> records(List<Slice> slices, Selection selection) {
    double[] observed = selection.observed();
    double[] errors = selection.changes(selection.recipe().transform());
    double[] perCent = selection.changesPerCent();
    List<double[]> coordinates = COORDINATES.stream().map(selection::column).toList();
    return slices.stream()
        .map(
            slice ->
                new Records(
                    slice.pick(observed),
                    slice.pick(selection.weights()),
                    slice.pick(errors),
                    slice.pick(perCent),
                    Arrays.stream(slice.indices).mapToObj(selection::site).toArray(String[]::new),
                    coordinates.stream().map(slice::pick).toArray(double[][]::new)))
        .toList();
  }

  private double[] pick(double[] selected) {
    return Arrays.stream(indices).mapToDouble(i -> selected[i]).toArray();
  }
}
