package dev.winnow.simulator;

import dev.winnow.base.Text;
import dev.winnow.metric.OutputId;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A run that keeps its results in memory, and has a folder only if the model asks for one. */
public final class MemoryRun implements Run {
  private final Trial trial;
  private final Map<String, String> options;
  private final Supplier<Path> folder;
  private final Map<OutputId, Value> values = new LinkedHashMap<>();
  private boolean seeded;

  /** Prepares a member's run; the supplier is called whenever the model wants its folder. */
  public MemoryRun(Trial trial, Map<String, String> options, Supplier<Path> folder) {
    this.trial = trial;
    this.options = Collections.unmodifiableMap(options);
    this.folder = folder;
  }

  @Override
  public String member() {
    return trial.member();
  }

  @Override
  public synchronized long seed() {
    seeded = true;
    return trial.seed();
  }

  @Override
  public Map<String, Double> parameters() {
    return trial.parameters();
  }

  @Override
  public double parameter(String name) {
    if (value(name) instanceof Double number) {
      return number;
    }
    throw new IllegalArgumentException("the choices of " + name + " are words, so use choice()");
  }

  @Override
  public String choice(String name) {
    return value(name) instanceof Double number ? Text.exact(number) : value(name).toString();
  }

  private Object value(String name) {
    Object value = trial.values().get(name);
    if (value == null) {
      throw new IllegalArgumentException(
          "the study has no parameter " + name + ", only " + Text.list(trial.values().keySet()));
    }
    return value;
  }

  @Override
  public Map<String, String> options() {
    return options;
  }

  @Override
  public Path folder() {
    return folder.get();
  }

  @Override
  public synchronized void result(String metric, String site, String part, double value) {
    if (metric.isBlank()) {
      throw new IllegalArgumentException("a result needs the name of its metric");
    }
    Value result = new Value(metric.strip(), site.strip(), part.strip(), value);
    if (values.putIfAbsent(result.id(), result) != null) {
      throw new IllegalArgumentException("the result " + result.id() + " is given twice");
    }
  }

  /** Returns what the model has given. */
  public synchronized RunOutcome answer() {
    return new RunOutcome(List.copyOf(values.values()), seeded);
  }
}
