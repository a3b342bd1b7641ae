package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.List;

/**
 * A condition on the fields of a NetCDF file, which are sampled at the records.
 *
 * @param key its dotted key in the study
 * @param fields how to sample each of the condition's names, in their order
 */
public record Mask(String key, Location path, Expression condition, List<ObservationSet> fields)
    implements Serializable, Keyed {

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Mask")
        .with("key", key)
        .with("path", path)
        .with("condition", condition)
        .with("fields", fields)
        .text();
  }
}
