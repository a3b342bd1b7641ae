package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One entry under {@code observations}: some records, and how to find the model's value for each.
 *
 * @param name its key in the study
 * @param path a file, or a pattern of files
 * @param value the column or variable that holds the observed values
 * @param variable the model's variable, or an expression of several
 * @param method how to interpolate in space
 * @param linearInTime whether to interpolate between the mid-points of bounded time steps
 * @param units the units of the observed values, where the study gives them
 * @param validMin a member with a lower value has failed
 * @param validMax a member with a higher value has failed
 * @param columns for a role such as {@code lat} or {@code site}, the column that plays it
 * @param reading how its files are read
 * @param sampling how the model's output is sampled
 * @param modelOnly whether nothing was observed, and the records are the model's own cells, steps
 *     and levels; the set is then named by the dotted key that asks for it
 * @param reference for such a set, the reference runs' files and how to sample them
 */
public record ObservationSet(
    String name,
    Location path,
    String value,
    Expression variable,
    Method method,
    boolean linearInTime,
    @Nullable String units,
    double validMin,
    double validMax,
    Map<String, String> columns,
    Reading reading,
    Sampling sampling,
    boolean modelOnly,
    @Nullable ObservationSet reference)
    implements Serializable, Keyed {

  public ObservationSet withReference(ObservationSet runs) {
    return new ObservationSet(
        name,
        path,
        value,
        variable,
        method,
        linearInTime,
        units,
        validMin,
        validMax,
        columns,
        reading,
        sampling,
        modelOnly,
        runs);
  }

  /** Returns the same, sampled in another way. */
  public ObservationSet by(Method other) {
    return new ObservationSet(
        name,
        path,
        value,
        variable,
        other,
        linearInTime,
        units,
        validMin,
        validMax,
        columns,
        reading,
        sampling,
        modelOnly,
        reference);
  }

  /** How a record's value comes from the cells around it. */
  public enum Method {
    LINEAR,
    NEAREST,
    /** The area-weighted mean over the cell of a gridded record. */
    AREA
  }

  /** Returns every setting on which a member's value at a given record depends. */
  public List<Object> howSampled() {
    return List.of(
        name,
        variable,
        method,
        linearInTime,
        String.valueOf(units),
        validMin,
        validMax,
        reading.format(),
        sampling,
        modelOnly);
  }

  /** Returns the set's dotted key in the study. */
  public String key() {
    return modelOnly ? name : "observations." + name;
  }

  /** Returns the study key of one of this set's settings, for a remedy. */
  public String key(String setting) {
    return key() + "." + setting;
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "ObservationSet")
        .with("name", name)
        .with("path", path)
        .with("value", value)
        .with("variable", variable)
        .with("method", method)
        .with("linearInTime", linearInTime)
        .with("units", units)
        .with("validMin", validMin)
        .with("validMax", validMax)
        .with("columns", columns)
        .with("reading", reading)
        .with("sampling", sampling)
        .with("modelOnly", modelOnly)
        .with("reference", reference)
        .text();
  }
}
