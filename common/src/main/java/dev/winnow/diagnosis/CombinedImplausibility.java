package dev.winnow.diagnosis;

import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Prediction;
import dev.winnow.match.Criterion;
import dev.winnow.match.FailureTest;
import dev.winnow.match.JointTest;
import dev.winnow.match.Rule;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.OutputId;
import dev.winnow.study.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
              new Rule(tests.rule().cutoff(), allowed),
              tests.joint() == null ? null : tests.joint().only(places),
              tests.failures()));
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
    double[] failing = new double[points.length];
    for (int w = 0; w < waves.size(); w++) {
      FailureTest test = waves.get(w).tests().failures();
      double[] own = test == null ? new double[points.length] : test.implausibility(points);
      double cutoff = cutoff(w);
      Arrays.setAll(
          failing, i -> own[i] > cutoff ? Math.max(failing[i], own[i] / cutoff) : failing[i]);
    }
    return IntStream.range(0, points.length)
        .mapToObj(i -> new Sheet(predictions, i, failing[i]))
        .toList();
  }

  private record Joint(JointTest.At test, double[] misfits) {}

  /** Every test's result at one point. */
  final class Sheet {
    private final List<Prediction> predictions;
    private final int point;
    private final double[] ratios = new double[size()];

    /** The ratio of a point at which the model is predicted to fail; otherwise 0. */
    private final double failing;

    private Sheet(List<Prediction> predictions, int point, double failing) {
      this.failing = failing;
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
      double ratio = failing;
      for (int w = 0; w < waves.size(); w++) {
        ratio = Math.max(ratio, Math.max(deciding(w, excused), jointRatio(w, excused)));
      }
      return ratio;
    }

    private double jointRatio(int wave, Set<OutputId> excused) {
      return joint(wave, excused)
          .map(own -> own.test().implausibility(own.misfits()) / cutoff(wave))
          .orElse(0.0);
    }

    /** Returns a wave's joint test here, without some outputs, if it has one. */
    private Optional<Joint> joint(int wave, Set<OutputId> excused) {
      JointTest test = waves.get(wave).tests().joint();
      if (test == null) {
        return Optional.empty();
      }
      int first = starts[wave];
      int[] places =
          IntStream.range(0, starts[wave + 1] - first)
              .filter(o -> !excused.contains(ids.get(first + o)))
              .toArray();
      List<Prediction> own =
          Arrays.stream(places).mapToObj(o -> predictions.get(first + o)).toList();
      List<Interval> targets =
          Arrays.stream(places).mapToObj(o -> criteria.get(first + o).target()).toList();
      return Optional.of(
          new Joint(
              (excused.isEmpty() ? test : test.only(places)).at(Prediction.variances(own, point)),
              JointTest.misfits(targets, own, point)));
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
      for (int w = 0; w < waves.size(); w++) {
        Prediction surprises = surprises(w);
        for (int o = 0; o < surprises.mean().length; o++) {
          double size = Math.abs(surprises.mean()[o]) / Math.sqrt(surprises.variance()[o]);
          greatest.merge(ids.get(starts[w] + o), size / cutoff(w), Math::max);
        }
      }
      return greatest;
    }

    /** Returns each misfit given the others, in a wave with a joint test; otherwise none. */
    private Prediction surprises(int wave) {
      return joint(wave, Set.of())
          .map(own -> own.test().surprises(own.misfits()))
          .orElseGet(() -> new Prediction(new double[0], new double[0]));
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

    /**
     * Returns χ²: the sum over outputs of the greatest squared implausibility in any wave, or that
     * of the last wave's joint test.
     */
    double misfit() {
      Map<OutputId, Double> greatest = new LinkedHashMap<>();
      for (int w = 0; w < waves.size(); w++) {
        for (int t = starts[w]; t < starts[w + 1]; t++) {
          greatest.merge(ids.get(t), ratios[t] * cutoff(w), Math::max);
        }
      }
      return joint(waves.size() - 1, Set.of())
          .map(own -> own.test().chiSquared(own.misfits()))
          .orElseGet(() -> greatest.values().stream().mapToDouble(value -> value * value).sum());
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
        if (jointRatio(w, Set.of()) > ratio) {
          // With this much more variance, an output adds less than 1 to χ².
          double[] misses = surprises(w).mean();
          for (int o = 0; o < misses.length; o++) {
            if (outputs.contains(ids.get(starts[w] + o))) {
              needed.merge(ids.get(starts[w] + o), misses[o] * misses[o], Math::max);
            }
          }
        }
      }
      return needed;
    }
  }
}
