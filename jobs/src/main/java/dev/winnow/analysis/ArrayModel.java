package dev.winnow.analysis;

import dev.winnow.base.Warnings;
import dev.winnow.emulator.Prediction;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.site.ArrayMetrics;
import dev.winnow.site.ArrayMetrics.Estimated;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.sites.SiteRuns;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The site array as a {@link Model}, whose variances weigh the cost function. */
final class ArrayModel implements LiveModel {
  private static final int PILOTS = 8;

  private final SiteRuns runs;
  private final ArrayMetrics metrics;
  private final Space space;
  private final List<Output> outputs;

  private ArrayModel(SiteRuns runs, Space space, ArrayMetrics metrics, List<Output> outputs) {
    this.runs = runs;
    this.space = space;
    this.metrics = metrics;
    this.outputs = outputs;
  }

  /**
   * Runs the array at a few points of the prior, and keeps those of its outputs that are wanted.
   */
  static ArrayModel afterPilots(
      Session session,
      SiteRuns runs,
      Set<String> names,
      PriorDomain domain,
      Predicate<Output> wanted) {
    ArrayMetrics metrics = runs.metrics(names, session.console());
    double[][] pilots = domain.draw(PILOTS, new SeededRandom(session.study().seed(), "pilot"));
    List<Output> outputs =
        new ArrayModel(runs, domain.space(), metrics, List.of())
            .estimate(pilots, session.console()).stream()
                .map(Estimated::output)
                .filter(wanted)
                .toList();
    if (outputs.isEmpty()) {
      throw session
          .study()
          .error(
              "metrics",
              "the site array gives no output that can be used.",
              "Check it with winnow sites, and give its metrics targets.");
    }
    return new ArrayModel(runs, domain.space(), metrics, outputs);
  }

  private List<Estimated> estimate(double[][] points, Warnings warnings) {
    return runs.predict(metrics, Stream.of(points).map(space::fromUnit).toList(), warnings);
  }

  @Override
  public List<Output> outputs() {
    return outputs;
  }

  @Override
  public synchronized List<Prediction> predict(double[][] points) {
    Map<OutputId, Prediction> found = new HashMap<>();
    estimate(points, message -> {})
        .forEach(
            one ->
                found.put(
                    one.output().id(), new Prediction(one.output().values(), one.variance())));
    double[] unknown = Vectors.filled(points.length, Double.NaN);
    return outputs.stream()
        .map(output -> found.getOrDefault(output.id(), new Prediction(unknown, unknown)))
        .toList();
  }

  @Override
  public void report(AnalysisResult found) {
    runs.report(found);
  }
}
