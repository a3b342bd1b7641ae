package dev.winnow.simulator;

import dev.winnow.base.Supported;
import dev.winnow.base.Text;
import java.nio.file.Path;
import java.util.Map;

/**
 * What a {@link Simulator} is given for one member, and where it answers. This is supported API.
 */
@Supported
public interface Run {
  /** Returns the member's id. */
  String member();

  /** Returns a seed that is the member's own, and the same whenever it is run. */
  long seed();

  /** Returns the physical values by name, in the study's order, but for choices that are words. */
  Map<String, Double> parameters();

  /** Returns the physical value of a parameter that the study must have. */
  double parameter(String name);

  /** Returns the choice that the member has of a parameter: a word, or a number as text. */
  default String choice(String name) {
    return Text.exact(parameter(name));
  }

  /** Returns the simulator's {@code options} in the study. */
  Map<String, String> options();

  /** Returns a local folder of the member's own, for model output. */
  Path folder();

  /** Gives the value of an output; the site and part may be empty. */
  void result(String metric, String site, String part, double value);

  /** Gives the value of a metric that has one output. */
  default void result(String metric, double value) {
    result(metric, "", "", value);
  }
}
