package dev.winnow.column;

import dev.winnow.base.Supported;
import java.util.Map;

/**
 * A model of one site, which stands in for a 3-D model there. An implementation is a public class
 * with a public constructor that takes nothing; an instance is used by one thread, for many runs.
 */
@Supported
public interface SiteSimulator {
  /**
   * Returns the mean of the environment's output tracer in the top level, over each of its steps.
   * Whatever it throws, and any value that is not finite, makes the run a diverged one.
   *
   * @param parameters the physical values by name
   */
  double[] run(Map<String, Double> parameters, Environment environment) throws Exception;
}
