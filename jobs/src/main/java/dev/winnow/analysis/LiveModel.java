package dev.winnow.analysis;

import dev.winnow.metric.Output;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.Model;
import java.util.List;

/** A {@link Model} that runs the study's simulator or its site array. */
interface LiveModel extends Model, AutoCloseable {
  /** Returns the outputs, with their places and observed values. */
  List<Output> outputs();

  /** Adds how many runs the analysis rests on, and how many of them failed. */
  void report(AnalysisResult found);

  @Override
  default void close() {}
}
