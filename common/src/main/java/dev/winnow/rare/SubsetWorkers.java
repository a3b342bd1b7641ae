package dev.winnow.rare;

import dev.winnow.match.Screen;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** Runs a subset simulation's tasks, each with a copy of the screen. */
public interface SubsetWorkers {
  /** Work whose result depends on nothing but its own fields and the screen. */
  @FunctionalInterface
  interface Task<R> extends Function<Screen, R>, Serializable {}

  /** Returns the tasks' results, in their order. */
  <R> List<R> run(List<? extends Task<R>> tasks);

  /** Returns workers that use the calling thread. */
  static SubsetWorkers serial(Screen screen) {
    return new SubsetWorkers() {
      @Override
      public <R> List<R> run(List<? extends Task<R>> tasks) {
        return tasks.stream().<R>map(task -> task.apply(screen)).toList();
      }
    };
  }
}
