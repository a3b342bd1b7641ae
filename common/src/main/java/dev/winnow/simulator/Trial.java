package dev.winnow.simulator;

import dev.winnow.base.Text;
import dev.winnow.numeric.Seeds;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One member to run: its id, seed and parameter values.
 *
 * @param member its id
 * @param seed its own seed
 * @param values its physical values by name, in the study's order: numbers, and the text of choices
 *     that are words
 */
public record Trial(String member, long seed, Map<String, Object> values) implements Serializable {
  /** Describes a member. Its seed is from 1 to 2³¹ − 1, which NumPy, R and Fortran all take. */
  public static Trial of(long studySeed, int wave, String member, Space space, double[] values) {
    Map<String, Object> parameters = new LinkedHashMap<>();
    for (int p = 0; p < values.length; p++) {
      Parameter one = space.parameters().get(p);
      parameters.put(
          one.name(), one.worded() ? one.text(values[p]) : (Object) one.number(values[p]));
    }
    long[] path = IntStream.concat(IntStream.of(wave), member.chars()).asLongStream().toArray();
    long seed = 1L + Math.floorMod(Seeds.derive(studySeed, path), Integer.MAX_VALUE);
    return new Trial(member, seed, Collections.unmodifiableMap(parameters));
  }

  /** Returns the values that are numbers. */
  public Map<String, Double> parameters() {
    Map<String, Double> numbers = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          if (value instanceof Double number) {
            numbers.put(name, number);
          }
        });
    return Collections.unmodifiableMap(numbers);
  }

  /** Returns every value as a model reads it. */
  public Map<String, String> texts() {
    Map<String, String> texts = new LinkedHashMap<>();
    values.forEach(
        (name, value) ->
            texts.put(
                name, value instanceof Double number ? Text.exact(number) : value.toString()));
    return texts;
  }
}
