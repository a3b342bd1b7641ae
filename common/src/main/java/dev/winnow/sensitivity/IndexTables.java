package dev.winnow.sensitivity;

import dev.winnow.base.Text;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.sensitivity.Experiment.Index;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.stat.StatUtils;

/** Gathers the indices of a method's outputs into its tables. */
public final class IndexTables {
  /** Hemmings et al. (2015) pass over a parameter that explains less than this at every site. */
  private static final double NOTABLE = 0.05;

  private final Space space;
  private final String lead;
  private final AnalysisResult found = new AnalysisResult();
  private final InMemoryTable indices =
      found.add(InMemoryTable.of("sensitivity", "metric site part parameter index", "", "value"));
  private final InMemoryTable curves =
      InMemoryTable.of("curves", "metric site part parameter", "", "at value");
  private final Map<String, List<double[]>> leads = new LinkedHashMap<>();
  private final List<OutputId> vague = new ArrayList<>();

  /**
   * One output's indices, and its values if they are few and worth drawing.
   *
   * @param vague whether some index needs more samples
   */
  public record OfOutput(OutputId id, List<Index> indices, double[] curve, boolean vague)
      implements Serializable {
    public static OfOutput of(OutputId id, Experiment experiment, double[] values) {
      List<Index> indices = experiment.indices(values);
      return new OfOutput(
          id,
          indices,
          experiment instanceof OneAtATime ? values : new double[0],
          indices.stream().anyMatch(index -> index.high() - index.low() > 0.2));
    }

    /** Returns those of an emulator, which has this mean variance and so many members. */
    public static OfOutput emulated(
        OutputId id, Experiment experiment, double[] means, double variance, int members) {
      OfOutput own = of(id, experiment, means);
      return new OfOutput(
          id, experiment.widened(own.indices, means, variance, members), own.curve, own.vague);
    }
  }

  public IndexTables(Space space, String method) {
    this.space = space;
    lead = lead(method);
  }

  /** Returns the index by which a method ranks parameters, from 0 to about 1. */
  public static String lead(String method) {
    return Map.of("sobol", "total", "morris", "mu_star", "oat", "relative")
        .getOrDefault(method, "r2");
  }

  public void add(Experiment experiment, OfOutput output) {
    OutputId id = output.id();
    double[] own = new double[space.dimensions()];
    for (Index index : output.indices()) {
      String parameter = space.tunedNames().get(index.parameter());
      indices.add(id.metric(), id.site(), id.part(), parameter, index.name(), index.value());
      if (!Double.isNaN(index.low())) {
        indices.add(
            id.metric(), id.site(), id.part(), parameter, index.name() + "_low", index.low());
        indices.add(
            id.metric(), id.site(), id.part(), parameter, index.name() + "_high", index.high());
      }
      if (index.name().equals(lead)) {
        own[index.parameter()] = index.value();
      }
    }
    leads.computeIfAbsent(id.metric(), metric -> new ArrayList<>()).add(own);
    if (output.vague()) {
      vague.add(id);
    }
    if (experiment instanceof OneAtATime lines) {
      for (int p = 0; p < space.dimensions(); p++) {
        Parameter parameter = space.tuned().get(p);
        for (int i = lines.starts()[p]; i < lines.starts()[p + 1]; i++) {
          curves.add(
              id.metric(),
              id.site(),
              id.part(),
              parameter.name(),
              parameter.fromUnit(lines.points()[i][p]),
              output.curve()[i]);
        }
      }
    }
  }

  /** Returns the tables, given outputs from which to take the sites' places. */
  public AnalysisResult finish(List<Output> outputs) {
    InMemoryTable screening =
        found.add(
            InMemoryTable.of(
                "screening", "metric parameter index", "outputs notable", "mean greatest"));
    leads.forEach(
        (metric, rows) -> {
          for (int p = 0; p < space.dimensions(); p++) {
            int parameter = p;
            double[] values =
                rows.stream().mapToDouble(row -> row[parameter]).filter(Double::isFinite).toArray();
            long notable = Arrays.stream(values).filter(value -> value >= NOTABLE).count();
            screening.add(
                metric,
                space.tunedNames().get(p),
                lead,
                rows.size(),
                notable,
                StatUtils.mean(values),
                StatUtils.max(values));
          }
        });
    InMemoryTable places = found.add(InMemoryTable.of("places", "site", "", "lat lon"));
    Set<String> seen = new HashSet<>();
    outputs.stream()
        .filter(
            output -> !Double.isNaN(output.lat() + output.lon()) && seen.add(output.id().site()))
        .forEach(output -> places.add(output.id().site(), output.lat(), output.lon()));
    if (!curves.rows().isEmpty()) {
      found.add(curves);
    }
    if (!vague.isEmpty()) {
      found
          .cautions()
          .add(
              "Some indices are uncertain by more than 0.1, for "
                  + Text.list(vague)
                  + ". Raise sensitivity.samples.");
    }
    found.figure("outputs", leads.values().stream().mapToInt(List::size).sum());
    return found;
  }
}
