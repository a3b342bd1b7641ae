package dev.winnow.stage.core;

import dev.winnow.base.Warnings;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary;
import org.jspecify.annotations.Nullable;

/**
 * One step of the pipeline: tables in, tables out.
 *
 * @param <F> what it finds beyond its tables, a record that is stored as JSON
 */
public interface CachedStage<F> {
  /** The facts of a stage that copies from an earlier run whatever has not changed. */
  interface Incremental {
    Summary.@Nullable Work work();
  }

  Step step();

  Class<F> facts();

  /** Adds every input and setting that the result depends on, each under its topic. */
  void describe(Fingerprint fingerprint);

  /** Writes the stage's tables into a new folder. */
  F run(Folder folder, Warnings warnings);
}
