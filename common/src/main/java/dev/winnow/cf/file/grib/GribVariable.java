package dev.winnow.cf.file.grib;

import dev.winnow.base.Text;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.ContiguousRuns;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.grib.GribAxes.Step;
import dev.winnow.cf.file.grib.GribField.Level;
import dev.winnow.cf.file.grib.GribField.Vertical;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fields of one quantity, stacked by member, time and level. A field that the file lacks is
 * missing.
 */
final class GribVariable {
  private final Variable variable;

  /** How many of its dimensions come before those of a field. */
  private final int leading;

  private final Map<Long, List<GribField>> bySlot = new HashMap<>();
  private long lastSlot = -1;
  private float[] last = new float[0];

  GribVariable(String name, List<GribField> fields, GribAxes axes) {
    GribField first = fields.get(0);
    Map<Integer, Integer> members = places(fields, GribField::member, Comparator.naturalOrder());
    Map<Step, Integer> steps =
        places(
            fields, GribVariable::step, Comparator.comparing(Step::end).thenComparing(Step::start));
    Map<Level, Integer> levels =
        places(
            fields,
            GribField::level,
            Comparator.comparingDouble(Level::middle).thenComparingDouble(Level::from));
    for (GribField one : fields) {
      long slot = members.getOrDefault(one.member(), 0);
      slot = slot * steps.size() + steps.getOrDefault(step(one), 0);
      slot = slot * levels.size() + levels.getOrDefault(one.level(), 0);
      bySlot.computeIfAbsent(slot, key -> new ArrayList<>()).add(one);
    }
    Map<String, Integer> shape = new LinkedHashMap<>();
    List<String> coordinates = new ArrayList<>();
    if (members.size() > 1) {
      shape.put(axes.members(List.copyOf(members.keySet())), members.size());
    }
    String time = axes.time(List.copyOf(steps.keySet()));
    shape.put(time, steps.size());
    // IFS files the logarithm of the surface pressure under its first level.
    boolean surface =
        first.level().vertical() == Vertical.OTHER || first.quantity().names().contains("lnsp");
    if (levels.size() > 1) {
      shape.put(axes.levels(List.copyOf(levels.keySet()), first.hybrid()), levels.size());
    } else if (!surface) {
      coordinates.add(axes.levels(List.of(first.level()), first.hybrid()));
    }
    leading = shape.size();
    List<Variable> positions = new ArrayList<>(axes.positions(first.grid()));
    if (first.grid().isByColumn()) {
      Collections.reverse(positions);
    }
    for (Variable position : positions) {
      shape.put(position.dimensions().get(0), position.shape()[0]);
      coordinates.add(position.name());
    }
    variable =
        new Variable(
            name,
            Variable.Type.FLOAT,
            List.copyOf(shape.keySet()),
            shape.values().stream().mapToInt(length -> length).toArray(),
            GribAxes.attributes(
                "long_name", first.quantity().description(),
                "units", first.quantity().units(),
                "coordinates", String.join(" ", coordinates),
                "cell_methods", time + ": " + word(first.method())));
  }

  private static Step step(GribField field) {
    return new Step(field.start(), field.end());
  }

  /**
   * Returns the distinct values that the fields have of something, in order and with their places.
   */
  private static <T> Map<T, Integer> places(
      List<GribField> fields, Function<GribField, T> of, Comparator<T> order) {
    Map<T, Integer> places = new LinkedHashMap<>();
    fields.stream().map(of).distinct().sorted(order).forEach(one -> places.put(one, places.size()));
    return places;
  }

  /** Returns a method's word in CF, where any statistic that is not one of the rest is a range. */
  static String word(CellMethod method) {
    return method == CellMethod.OTHER ? "range" : method.name().toLowerCase(Locale.ROOT);
  }

  Variable variable() {
    return variable;
  }

  double[] read(Slab slab) throws IOException {
    long[] strides = Slab.whole(variable.shape()).strides();
    long points = strides[leading - 1];
    double[] values = new double[Math.toIntExact(slab.size())];
    ContiguousRuns.forEach(
        slab,
        Slab.whole(variable.shape()),
        strides,
        1,
        (from, to, count) -> {
          for (int done = 0; done < count; ) {
            float[] field = field((from + done) / points);
            for (long at = (from + done) % points; at < points && done < count; at++) {
              values[to + done++] = field == null ? Double.NaN : field[(int) at];
            }
          }
        });
    return values;
  }

  private float @Nullable [] field(long slot) throws IOException {
    List<GribField> found = bySlot.get(slot);
    if (found != null && slot != lastSlot) {
      GribField one = found.get(0);
      one.grid().requireSupported();
      float[] values = one.values().read();
      if (found.size() > 1) {
        throw new IOException(
            Text.format(
                "it has %,d fields of %s that are valid at %s on one level, as from forecasts that"
                    + " overlap; keep one with grib_copy",
                found.size(), variable.name(), one.end()));
      }
      last = values;
      lastSlot = slot;
    }
    return found == null ? null : last;
  }
}
