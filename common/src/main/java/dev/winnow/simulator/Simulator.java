package dev.winnow.simulator;

import dev.winnow.base.Supported;

/**
 * A model that Winnow can run: one parameter vector in, model output out. This is supported API.
 *
 * <p>An implementation is a public class with a public constructor that takes nothing.
 */
@Supported
public interface Simulator {
  /** Runs one member. Whatever it throws makes that member a failed one. */
  void run(Run run) throws Exception;
}
