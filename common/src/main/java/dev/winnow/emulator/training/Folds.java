package dev.winnow.emulator.training;

import dev.winnow.emulator.DistinctMembers;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The folds of a cross-validation: which members are left out together.
 *
 * @param of each member's fold, or -1 for one that is only ever trained on
 */
public record Folds(int[] of) implements Serializable {
  private static final int SMALL = 100;

  /** Deals the members into so many folds at random. Copies of one design row stay together. */
  public static Folds random(double[][] design, int count, long seed) {
    return new Folds(
        Arrays.stream(shuffledRanks(design, seed)).map(rank -> rank % count).toArray());
  }

  /** Deals five folds, or ten of a small ensemble, so that each is trained on nearly all of it. */
  static Folds usual(double[][] design, long seed) {
    return random(design, design.length < SMALL ? 10 : 5, seed);
  }

  /** Holds out a random share of the design's distinct rows, and at least one. */
  public static Folds share(double[][] design, double share, long seed) {
    int[] ranks = shuffledRanks(design, seed);
    long held = Math.max(1, Math.round(share * Arrays.stream(ranks).distinct().count()));
    return new Folds(Arrays.stream(ranks).map(rank -> rank < held ? 0 : -1).toArray());
  }

  /** Makes a fold of each label. */
  public static Folds groups(List<?> labels) {
    Map<Object, Integer> folds = new HashMap<>();
    return new Folds(
        labels.stream()
            .mapToInt(label -> folds.computeIfAbsent(label, l -> folds.size()))
            .toArray());
  }

  private static int[] shuffledRanks(double[][] design, long seed) {
    int[] rows = DistinctMembers.of(design, new double[design.length]).runOfMember();
    List<Integer> ranks = new ArrayList<>(Arrays.stream(rows).distinct().boxed().toList());
    Collections.shuffle(ranks, new Random(seed));
    return Arrays.stream(rows).map(ranks::get).toArray();
  }

  Folds members(int[] kept) {
    return new Folds(Arrays.stream(kept).map(m -> of[m]).toArray());
  }

  /** Learns afresh without each fold and predicts it. A member in no fold gets NaN. */
  List<Prediction> predict(Learner learner, TrainingData runs) throws FitException {
    double[] none = new double[runs.size()];
    Arrays.fill(none, Double.NaN);
    List<Prediction> all =
        Arrays.stream(runs.y()).map(y -> new Prediction(none.clone(), none.clone())).toList();
    for (int fold : Arrays.stream(of).filter(fold -> fold >= 0).distinct().toArray()) {
      int[] out = IntStream.range(0, of.length).filter(m -> of[m] == fold).toArray();
      TrainingData held = runs.members(out);
      List<Fit> fits;
      try {
        fits =
            learner.fit(
                runs.members(IntStream.range(0, of.length).filter(m -> of[m] != fold).toArray()));
      } catch (FitException e) {
        throw new FitException("without the members held out to validate it, " + e.getMessage());
      }
      for (int o = 0; o < fits.size(); o++) {
        Prediction part = fits.get(o).emulator().predict(held.x(), held.y()[o]);
        for (int i = 0; i < out.length; i++) {
          double noise = held.noise() == null ? 0 : held.noise()[i];
          all.get(o).mean()[out[i]] = part.mean()[i];
          all.get(o).variance()[out[i]] = part.variance()[i] + noise * noise;
        }
      }
    }
    return all;
  }
}
