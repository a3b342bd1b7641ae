package dev.winnow.simulator;

import dev.winnow.numeric.Seeds;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One member to run: its id, seed and parameter values.
 *
 * @param member its id
 * @param seed its own seed
 * @param parameters its physical values by name, in the study's order
 */
public record Trial(String member, long seed, Map<String, Double> parameters)
    implements Serializable {
  /** Describes a member. Its seed is from 1 to 2³¹ − 1, which NumPy, R and Fortran all take. */
  public static Trial of(
      long studySeed, int wave, String member, List<String> names, double[] values) {
    Map<String, Double> parameters = new LinkedHashMap<>();
    for (int p = 0; p < values.length; p++) {
      parameters.put(names.get(p), values[p]);
    }
    long[] path = IntStream.concat(IntStream.of(wave), member.chars()).asLongStream().toArray();
    long seed = 1L + Math.floorMod(Seeds.derive(studySeed, path), Integer.MAX_VALUE);
    return new Trial(member, seed, Collections.unmodifiableMap(parameters));
  }
}
