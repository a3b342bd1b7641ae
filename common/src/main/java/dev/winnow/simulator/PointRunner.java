package dev.winnow.simulator;

import dev.winnow.base.Storage;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.metric.EofBasis;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.TableFormat;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** Runs the user's model at one parameter vector, and says what is measured of each run. */
public interface PointRunner extends Serializable {
  /** Makes something of a run's files and results, while the files last. */
  interface Reader<R> {
    R read(Member files, List<Value> results) throws MemberFailure, RunFailure;
  }

  /** Runs it at a point on the unit scale. */
  <R> R run(double[] point, Reader<R> reader) throws RunFailure;

  Storage storage();

  TableFormat tables();

  /** Returns the sets at whose records the output is collocated. */
  List<ObservationSet> sets();

  /** Returns how the collocated values are reduced. */
  List<Recipe> recipes();

  /** Returns the basis of each of those recipes that gives scores on EOFs. */
  Map<String, EofBasis> bases();
}
