package dev.winnow.collocate;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.expression.Expression;
import dev.winnow.fixture.Fixtures;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.ModelOutput;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.ObservationSet.Method;
import dev.winnow.study.Reading;
import dev.winnow.study.Sampling;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Builds the pieces of a study without a study file. */
public final class Studies {
  public static final Storage STORAGE = new Storage();

  private Studies() {}

  public static ObservationSet set(String variable) {
    return set(variable, Method.LINEAR, false, null, Double.POSITIVE_INFINITY);
  }

  static ObservationSet set(
      String variable, Method method, boolean linearInTime, String units, double validMax) {
    return new ObservationSet(
        "obs",
        Location.of("obs"),
        variable,
        Expression.parse(variable, "test"),
        method,
        linearInTime,
        units,
        Double.NEGATIVE_INFINITY,
        validMax,
        Map.of(),
        Reading.DEFAULT,
        Sampling.DEFAULT,
        false,
        null);
  }

  public static Records records(Map<Column, double[]> columns) {
    int size = columns.values().iterator().next().length;
    return new Records(
        LongStream.rangeClosed(1, size).toArray(),
        Collections.nCopies(size, "").toArray(String[]::new),
        columns);
  }

  public static Ensemble ensemble(Path folder, String pattern, String... ids) {
    Location location = Fixtures.location(folder.resolve("study.yaml")).mentioned(pattern);
    return Ensemble.find(STORAGE, new ModelOutput(location, null), List.of(ids), true);
  }
}
