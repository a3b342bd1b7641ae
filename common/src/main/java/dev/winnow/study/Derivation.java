package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a metric comes from other metrics.
 *
 * @param inputs what each of the expression's names stands for
 */
public record Derivation(Expression expression, List<Input> inputs) implements Serializable, Keyed {

  /**
   * A metric in the expression.
   *
   * @param part the one part that is picked, as in {@code monthly[2017-04]}
   */
  public record Input(String metric, @Nullable String part) implements Serializable, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Input").with("metric", metric).with("part", part).text();
    }
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Derivation")
        .with("expression", expression)
        .with("inputs", inputs)
        .text();
  }
}
