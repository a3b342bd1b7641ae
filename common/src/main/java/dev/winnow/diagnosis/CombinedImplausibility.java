package dev.winnow.diagnosis;

import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Prediction;
import dev.winnow.match.Criterion;
import dev.winnow.match.Rule;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.OutputId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;

/**
 * The implausibility of a point over several waves, as one number. That is its <em>ratio</em>: the
 * greatest, over the waves, of the deciding implausibility over the cutoff. A point is kept up to a
 * ratio of 1.
 */
public final class CombinedImplausibility {
  private final List<Wave> waves;
  private final List<OutputId> ids = new ArrayList<>();
  private final List<Criterion> criteria = new ArrayList<>();
  private final BatchPredictor forecasts;

  /** Where each wave's tests start, and last where they end. */
  private final int[] starts;

  /** A wave's criteria, and the output that each tests. */
  public record Wave(List<OutputId> outputs, WaveCriteria tests) {
    /** Returns the wave with only some outputs, and another count that may exceed the cutoff. */
    Wave only(Set<OutputId> chosen, int allowed) {
      int[] places =
          IntStream.range(0, outputs.size()).filter(o -> chosen.contains(outputs.get(o))).toArray();
      return new Wave(
          Arrays.stream(places).mapToObj(outputs::get).toList(),
          new WaveCriteria(
              Arrays.stream(places).mapToObj(tests.criteria()::get).toList(),
              new Rule(tests.rule().cutoff(), allowed)));
    }

    int allowed() {
      return tests.rule().allowed();
    }
  }

  public CombinedImplausibility(List<Wave> waves) {
    this.waves = List.copyOf(waves);
    starts = new int[waves.size() + 1];
    for (int w = 0; w < waves.size(); w++) {
      ids.addAll(waves.get(w).outputs());
      criteria.addAll(waves.get(w).tests().criteria());
      starts[w + 1] = ids.size();
    }
    forecasts = new BatchPredictor(criteria.stream().map(Criterion::emulator).toList());
  }

  List<Wave> waves() {
    return waves;
  }

  /** Returns how many predictions a point takes. */
  int size() {
    return ids.size();
  }

  List<OutputId> outputs() {
    return ids.stream().distinct().toList();
  }

  /** Returns the last wave's cutoff. */
  double cutoff() {
    return cutoff(waves.size() - 1);
  }

  private double cutoff(int wave) {
    return waves.get(wave).tests().rule().cutoff();
  }

  /** Keeps some outputs, in every wave. As many as before may exceed the cutoff. */
  CombinedImplausibility only(Collection<OutputId> outputs) {
    Set<OutputId> chosen = Set.copyOf(outputs);
    return new CombinedImplausibility(
        waves.stream().map(wave -> wave.only(chosen, wave.allowed())).toList());
  }

  CombinedImplausibility without(Set<OutputId> outputs) {
    return only(ids.stream().filter(id -> !outputs.contains(id)).toList());
  }

  /** Lets no output exceed the cutoff. */
  CombinedImplausibility strict() {
    return new CombinedImplausibility(
        waves.stream().map(wave -> wave.only(Set.copyOf(wave.outputs()), 0)).toList());
  }

  /** Returns an output's criterion in the last wave that has it. */
  Criterion latest(OutputId output) {
    return criteria.get(ids.lastIndexOf(output));
  }

  /**
   * Returns the value of which an output's percentage errors are taken, in each wave that has it.
   */
  double[] targets(OutputId output) {
    return IntStream.range(0, size())
        .filter(t -> ids.get(t).equals(output))
        .mapToDouble(t -> criteria.get(t).target().middle())
        .toArray();
  }

  /** Evaluates a few points. */
  List<Sheet> at(double[]... points) {
    List<Prediction> predictions = forecasts.at(points);
    return IntStream.range(0, points.length).mapToObj(i -> new Sheet(predictions, i)).toList();
  }

  /** Every test's result at one point. */
  final class Sheet {
    private final List<Prediction> predictions;
    private final int point;
    private final double[] ratios = new double[size()];

    private Sheet(List<Prediction> predictions, int point) {
      this.predictions = predictions;
      this.point = point;
      for (int w = 0; w < waves.size(); w++) {
        for (int t = starts[w]; t < starts[w + 1]; t++) {
          Prediction at = predictions.get(t);
          double value = criteria.get(t).implausibility(at.mean()[point], at.variance()[point]);
          ratios[t] = Misfits.defined(value, ids.get(t)) / Math.max(cutoff(w), Double.MIN_NORMAL);
        }
      }
    }

    /** Returns the point's ratio if these outputs are taken to match. */
    double ratioWithout(Set<OutputId> excused) {
      double ratio = 0;
      for (int w = 0; w < waves.size(); w++) {
        ratio = Math.max(ratio, deciding(w, excused));
      }
      return ratio;
    }

    double ratio() {
      return ratioWithout(Set.of());
    }

    private double deciding(int wave, Set<OutputId> excused) {
      double[] own = Arrays.copyOfRange(ratios, starts[wave], starts[wave + 1]);
      int rank = own.length - 1 - waves.get(wave).allowed();
      for (int o = 0; o < own.length && !excused.isEmpty(); o++) {
        own[o] = excused.contains(ids.get(starts[wave] + o)) ? 0 : own[o];
      }
      return rank < 0 ? 0 : new KthSelector().select(own, null, rank);
    }

    /** Returns each output's greatest ratio in any wave. */
    Map<OutputId, Double> byOutput() {
      Map<OutputId, Double> greatest = new HashMap<>();
      for (int t = 0; t < ratios.length; t++) {
        greatest.merge(ids.get(t), ratios[t], Math::max);
      }
      return greatest;
    }

    /** Returns all the outputs, the most implausible first. */
    List<OutputId> worstFirst() {
      Map<OutputId, Double> greatest = byOutput();
      return outputs().stream()
          .sorted(
              (one, other) ->
                  Double.compare(
                      greatest.getOrDefault(other, 0.0), greatest.getOrDefault(one, 0.0)))
          .toList();
    }

    /** Returns χ²: the sum over outputs of the greatest squared implausibility in any wave. */
    double misfit() {
      Map<OutputId, Double> greatest = new LinkedHashMap<>();
      for (int w = 0; w < waves.size(); w++) {
        for (int t = starts[w]; t < starts[w + 1]; t++) {
          greatest.merge(ids.get(t), ratios[t] * cutoff(w), Math::max);
        }
      }
      return greatest.values().stream().mapToDouble(value -> value * value).sum();
    }

    /** Returns a smooth count of the outputs that miss, in which no wild one outweighs several. */
    double dissent() {
      Map<OutputId, Double> greatest = byOutput();
      double sum = 0;
      for (double ratio : greatest.values().stream().mapToDouble(r -> r).sorted().toArray()) {
        sum += 1 - 1 / (1 + 4 * ratio * ratio);
      }
      return sum;
    }

    /** Returns the most outputs that exceed the cutoff in one wave. */
    int mostExceeded() {
      return IntStream.range(0, waves.size())
          .map(
              w -> (int) Arrays.stream(ratios, starts[w], starts[w + 1]).filter(r -> r > 1).count())
          .max()
          .orElse(0);
    }

    /**
     * Returns the further variance that brings each of some outputs down to a ratio, in every wave
     * that would otherwise be above it.
     */
    Map<OutputId, Double> shortfall(Set<OutputId> outputs, double ratio) {
      Map<OutputId, Double> needed = new HashMap<>();
      for (int w = 0; w < waves.size(); w++) {
        int end = deciding(w, Set.of()) > ratio ? starts[w + 1] : starts[w];
        for (int t = starts[w]; t < end; t++) {
          if (ratios[t] > ratio && outputs.contains(ids.get(t))) {
            double variance =
                predictions.get(t).variance()[point] + criteria.get(t).errorVariance();
            double excess = ratios[t] / ratio;
            needed.merge(ids.get(t), variance * (excess * excess - 1), Math::max);
          }
        }
      }
      return needed;
    }
  }
}
