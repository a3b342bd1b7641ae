package dev.winnow.study;

import dev.winnow.base.Location;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to run the user's model once.
 *
 * @param name its name among the study's simulators
 * @param key its dotted key in the study
 * @param study the study file, from which relative paths start
 * @param command the program and its arguments; empty for a class
 * @param className the class that implements it
 * @param classpath the jars and folders in which to look for that class, besides Winnow's own
 * @param parameters the file that hands a command its parameters
 * @param ignores the parameters that a command does not take
 * @param output the pattern of each stream of model output that it leaves in a member's folder, by
 *     the stream's name, which is empty for a lone one
 * @param results the table of metrics that it leaves there, if the study names one
 * @param timeout the longest that one member may take
 * @param options settings that it is handed
 * @param env variables to add to a command's environment
 * @param version any text; when it changes, the members are run again
 * @param metrics the metrics that it can give; all, if this is empty
 */
public record SimulatorSpec(
    String name,
    String key,
    Location study,
    List<String> command,
    @Nullable String className,
    List<String> classpath,
    ParameterFile parameters,
    List<String> ignores,
    Map<String, String> output,
    @Nullable String results,
    Duration timeout,
    Map<String, String> options,
    Map<String, String> env,
    String version,
    List<String> metrics)
    implements Serializable {
  /** How a file holds the parameters. */
  public enum Form {
    /** CSV, which the study did not ask for, so the command may not read it. */
    UNSTATED,
    CSV,
    JSON,
    TEMPLATE
  }

  /**
   * The file of parameters in a member's folder.
   *
   * @param form how it holds them
   * @param name its name in the folder
   * @param template the text to fill in, if that is its form
   */
  public record ParameterFile(Form form, String name, @Nullable Location template)
      implements Serializable {}

  /** Returns whether this is the simulator of the study's site array. */
  public boolean isArray() {
    return key.equals("sites.simulator");
  }

  /** Returns whether it leaves files of model output. */
  public boolean hasOutput() {
    return !output.isEmpty();
  }

  /** Returns its output as a fingerprint takes it in: a lone pattern, named ones, or null. */
  public @Nullable Object outputKey() {
    return output.isEmpty() || output.containsKey("") ? output.get("") : output;
  }

  /** Returns the table of metrics to look for in a member's folder, if there is one. */
  public @Nullable String table() {
    return results == null && output.isEmpty() ? "results.csv" : results;
  }
}
