package dev.winnow.metric;

import dev.winnow.base.Text;
import dev.winnow.expression.Expression;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.Recipe;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The values of the names in a metric's expressions, over one block of records. */
public final class Quantities {
  /** The share of an error over which a derivative is taken. */
  private static final double STEP = 1e-4;

  /** Slopes on the two sides of a value that differ by more than this share mark a kink. */
  private static final double KINK = 0.1;

  private final Recipe recipe;
  private final Supplier<Records> source;
  private final Map<String, double[]> known = new HashMap<>();
  private @Nullable Records records;

  /** Asks for the records only if an expression needs them; the thickness is empty if unused. */
  public Quantities(Recipe recipe, Supplier<Records> source, double[] thickness) {
    this.recipe = recipe;
    this.source = source;
    known.put("thickness", thickness);
  }

  Recipe recipe() {
    return recipe;
  }

  Records records() {
    if (records == null) {
      records = source.get();
    }
    return records;
  }

  /** Evaluates an expression at every record, given the value at each. */
  double[] evaluate(Expression expression, double[] values) {
    double[][] columns =
        expression.names().stream()
            .map(name -> name.equals("value") ? values : named(name))
            .toArray(double[][]::new);
    return expression.isName() ? columns[0] : expression.evaluateColumns(columns, values.length);
  }

  /** Returns how far an expression moves when each observed value moves by its error, or NaN. */
  double[] changes(Expression expression) {
    return changes(expression, named("error"));
  }

  /** Returns the same for other errors. */
  double[] changes(Expression expression, double[] errors) {
    double[] here = shifted(expression, errors, 0);
    double[] above = shifted(expression, errors, STEP);
    double[] below = shifted(expression, errors, -STEP);
    double[] farAbove = shifted(expression, errors, 1);
    double[] farBelow = shifted(expression, errors, -1);
    double[] changes = new double[here.length];
    for (int r = 0; r < changes.length; r++) {
      double up = above[r] - here[r];
      double down = here[r] - below[r];
      if (Double.isFinite(up + down) && Math.abs(up - down) <= KINK * Math.abs(up + down)) {
        changes[r] = (up + down) / (2 * STEP);
      } else {
        // There is no derivative at a kink, a jump or the edge of the domain.
        up = farAbove[r] - here[r];
        down = here[r] - farBelow[r];
        changes[r] = !Double.isFinite(down) || Math.abs(up) > Math.abs(down) ? up : down;
      }
    }
    return changes;
  }

  private double[] shifted(Expression expression, double[] errors, double share) {
    double[] observed = named("observed");
    double[] values = new double[observed.length];
    Arrays.setAll(values, r -> observed[r] + share * errors[r]);
    return evaluate(expression, values);
  }

  /** Returns a quantity at every record, and refuses one that the records do not have. */
  double[] named(String name) {
    return known.computeIfAbsent(name, key -> key.equals("duration") ? durations() : column(key));
  }

  private double[] column(String name) {
    Column column = Column.valueOf(name.toUpperCase(Locale.ROOT));
    if (!records().has(column)) {
      boolean area = column == Column.AREA;
      throw recipe.error(
          Text.format(
              "it uses %s, but the records of %s have no %s.",
              name, recipe.set(), area ? "cell areas" : name),
          area
              ? "Set its weight to 1, or to cosd(lat)."
              : Text.format("Name it in observations.%s.columns.%s.", recipe.set(), name));
    }
    return records().column(column);
  }

  private double[] durations() {
    if (!records().has(Column.END)) {
      throw recipe.error(
          "it uses duration, but the records of " + recipe.set() + " are instants.",
          "Give observations." + recipe.set() + ".interval, or start and end columns.");
    }
    double[] starts = records().column(Column.START);
    double[] ends = records().column(Column.END);
    double[] durations = new double[ends.length];
    Arrays.setAll(durations, r -> ends[r] - starts[r]);
    return durations;
  }
}
