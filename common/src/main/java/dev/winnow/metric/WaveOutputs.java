package dev.winnow.metric;

import dev.winnow.base.Warnings;
import dev.winnow.study.Metric;
import dev.winnow.study.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers a wave's outputs from all their sources, and derives further ones from them. */
public final class WaveOutputs {
  private final Study study;
  private final int wave;
  private final Warnings warnings;
  private final Map<String, List<Reduced>> byMetric = new HashMap<>();

  public WaveOutputs(Study study, int wave, Warnings warnings) {
    this.study = study;
    this.wave = wave;
    this.warnings = warnings;
  }

  /** Adds an output as it is. */
  public void add(Output output) {
    add(new Reduced(output));
  }

  private void add(Reduced output) {
    byMetric.computeIfAbsent(output.base().id().metric(), name -> new ArrayList<>()).add(output);
  }

  /** Adds an output of which nothing was observed, and whose last values are these runs'. */
  public void addModelOnly(Output output, List<String> references) {
    double[] all = output.values();
    int members = all.length - references.size();
    Output base =
        new Output(
            output.id(),
            Arrays.copyOf(all, members),
            Double.NaN,
            output.id().namesEof() ? output.error() : 0,
            output.lat(),
            output.lon());
    add(new Reduced(base, references, Arrays.copyOfRange(all, members, all.length)));
  }

  /** Adds the outputs of a derived metric, whose inputs have been added. */
  public void derive(Metric metric) {
    new Deriver(study, metric, wave, byMetric).outputs(warnings).forEach(this::add);
  }

  /** Returns them all in order of id. */
  public List<Output> sorted() {
    return byMetric.values().stream()
        .flatMap(List::stream)
        .map(Reduced::output)
        .sorted(Comparator.comparing(Output::id))
        .toList();
  }
}
