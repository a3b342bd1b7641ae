package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How the model's output is sampled for an observation set.
 *
 * @param average whether records that share a cell and a step are averaged first
 * @param select for a dimension, a coordinate value, a label, {@code mean} or {@code sum}
 * @param maxDistance the kilometres within which a cell must lie, or NaN for the grid's own rule
 * @param model what the study says of the output, in place of its files
 * @param stream the stream of the output to read, or an empty string for whichever has the variable
 */
public record Sampling(
    boolean average, Map<String, String> select, double maxDistance, Model model, String stream)
    implements Serializable, Keyed {
  public static final Sampling DEFAULT =
      new Sampling(
          false,
          Map.of(),
          Double.NaN,
          new Model(Map.of(), Map.of(), null, null, null, Steps.UNSTATED, null),
          "");

  public Sampling {
    select = new TreeMap<>(select);
  }

  /**
   * The settings under {@code model}.
   *
   * @param horizontal for {@code lat} and {@code lon}, the variable that gives it; for {@code
   *     first_index}, where a list of gathered cells starts
   * @param vertical for a pressure, height or depth, what gives it
   * @param grid a file that holds the horizontal coordinates
   * @param weight the weight of each element among those that share its position
   */
  public record Model(
      Map<String, String> horizontal,
      Map<String, Expression> vertical,
      @Nullable String units,
      @Nullable String calendar,
      @Nullable Location grid,
      Steps steps,
      @Nullable Expression weight)
      implements Serializable, Keyed {
    public Model {
      horizontal = new TreeMap<>(horizontal);
      vertical = new TreeMap<>(vertical);
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Model")
          .with("horizontal", horizontal)
          .with("vertical", vertical)
          .with("units", units)
          .with("calendar", calendar)
          .with("grid", grid)
          .withLater("steps", steps, Steps.UNSTATED)
          .withLater("weight", weight, null)
          .text();
    }
  }

  /**
   * What the study says of the model's time steps.
   *
   * @param stamp {@code instant}, {@code start}, {@code middle} or {@code end}
   * @param cellMethod how steps combine over a record's interval: {@code mean}, {@code sum}, {@code
   *     maximum} or {@code minimum}
   * @param utcOffset the seconds by which the model's clock is ahead of UTC, or NaN
   */
  public record Steps(@Nullable String stamp, @Nullable String cellMethod, double utcOffset)
      implements Serializable, Keyed {
    public static final Steps UNSTATED = new Steps(null, null, Double.NaN);

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Steps")
          .with("stamp", stamp)
          .with("cellMethod", cellMethod)
          .with("utcOffset", utcOffset)
          .text();
    }
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Sampling")
        .with("average", average)
        .with("select", select)
        .with("maxDistance", maxDistance)
        .with("model", model)
        .withLater("stream", stream, "")
        .text();
  }
}
