package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.Slab;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The combinations of levels, tiles or other extra dimensions that are read at each cell and time
 * step.
 *
 * @param dimensions the levels, if they are kept, and then those that are reduced; slowest first
 */
record Layers(List<ExtraDimension> dimensions) {
  private static final String MEAN = "mean";
  private static final String SUM = "sum";

  static boolean isReduction(String choice) {
    return choice.equals(MEAN) || choice.equals(SUM);
  }

  /**
   * Gathers the dimensions of an expression's variables.
   *
   * @param level the dimension along which records are interpolated, if there is one
   * @throws InputException if the study does not say what to do with another
   */
  static Layers of(List<Series> variables, @Nullable String level, ObservationSet set)
      throws MemberFailure {
    Map<String, ExtraDimension> open = new LinkedHashMap<>();
    for (Series series : variables) {
      for (ExtraDimension extra : series.first().open()) {
        if (!extra.name().equals(level) && !set.sampling().select().containsKey(extra.name())) {
          throw unselected(series.first(), extra, set);
        }
        if (!open.computeIfAbsent(extra.name(), name -> extra)
            .contents()
            .equals(extra.contents())) {
          throw new MemberFailure(
              series.first().place() + " differs from other variables in its " + extra.name());
        }
      }
    }
    List<ExtraDimension> dimensions = new ArrayList<>();
    for (ExtraDimension extra : open.values()) {
      dimensions.add(extra.name().equals(level) ? 0 : dimensions.size(), extra);
      variables.forEach(series -> requireCountedOnce(series.first(), extra.name(), set));
    }
    return new Layers(dimensions);
  }

  /** Refuses a selection along what is not among these names. */
  static void requireSelectable(VariablePart part, Set<String> names, ObservationSet set) {
    for (String name : set.sampling().select().keySet()) {
      if (!names.contains(name)) {
        String others = names.isEmpty() ? "none" : Text.list(new TreeSet<>(names));
        throw new InputException(
            part.place(),
            Text.format(
                "it has no dimension %s to select from. Beside time and its grid it has %s.",
                name, others),
            Text.suggestion(name, names) + "Correct " + set.key("select") + ".");
      }
    }
  }

  int size() {
    int size = 1;
    for (ExtraDimension dimension : dimensions) {
      size = Math.multiplyExact(size, dimension.length());
    }
    return size;
  }

  /** Returns where each layer lies in a slab of a part, which repeats along what it lacks. */
  int[] offsets(VariablePart part, Slab slab) {
    int[] offsets = new int[size()];
    int inner = offsets.length;
    for (ExtraDimension dimension : dimensions) {
      inner /= dimension.length();
      for (ExtraDimension own : part.open()) {
        long stride = own.name().equals(dimension.name()) ? slab.strides()[own.dimension()] : 0;
        for (int layer = 0; layer < offsets.length; layer++) {
          offsets[layer] += (int) (layer / inner % dimension.length() * stride);
        }
      }
    }
    return offsets;
  }

  /** Takes the means and sums that a study selects, over the elements that have a value. */
  double[] reduce(double[] values, Map<String, String> select) {
    double[] reduced = values;
    for (int d = dimensions.size() - 1; d >= 0; d--) {
      String choice = select.get(dimensions.get(d).name());
      if (choice != null) {
        reduced = reduce(reduced, dimensions.get(d).length(), choice.equals(MEAN));
      }
    }
    return reduced;
  }

  private static double[] reduce(double[] values, int length, boolean mean) {
    double[] reduced = new double[values.length / length];
    for (int group = 0; group < reduced.length; group++) {
      double sum = 0;
      int count = 0;
      for (int at = group * length; at < (group + 1) * length; at++) {
        if (Double.isFinite(values[at])) {
          sum += values[at];
          count++;
        }
      }
      reduced[group] = count == 0 ? Double.NaN : mean ? sum / count : sum;
    }
    return reduced;
  }

  private static void requireCountedOnce(VariablePart part, String name, ObservationSet set) {
    if (SUM.equals(set.sampling().select().get(name))
        && part.open().stream().noneMatch(extra -> extra.name().equals(name))
        && UnitRule.isSum(set.variable())) {
      throw new InputException(
          part.place(),
          "it has no dimension " + name + ", so the sum would count it once for each element.",
          "Use variables that all have it in " + set.key("variable") + ".");
    }
  }

  private static InputException unselected(
      VariablePart part, ExtraDimension extra, ObservationSet set) {
    return new InputException(
        part.place(),
        Text.format(
            "its dimension %s, of length %d, is not time, an axis of its grid, or levels that the"
                + " records can be placed on. Its values are %s.",
            extra.name(), extra.length(), Text.list(extra.choices())),
        Text.format(
            "Set %s to one of them, or to mean or sum. If they are levels, %s in %s. If they are"
                + " cells, name lat and lon or a grid file there.",
            set.key("select." + extra.name()),
            set.modelOnly()
                ? "name their pressure, height or depth"
                : "give the records a pressure, height or depth, and name the model's",
            set.key("model")));
  }
}
