package dev.winnow.emulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Deals members into the folds on which a variance is calibrated. */
public final class PointFolds {
  private static final int FOLDS = 5;

  private PointFolds() {}

  /** The places of the members to train on, and of those to predict. */
  public record Fold(int[] kept, int[] held) {}

  /** Returns five folds. Members at the same point are held out together. */
  public static List<Fold> of(double[][] x, long seed) throws FitException {
    DistinctMembers points = DistinctMembers.of(x, new double[x.length]);
    if (points.size() < FOLDS) {
      throw new FitException(
          "its members lie at " + points.size() + " distinct points and it needs " + FOLDS);
    }
    int[] foldOf = deal(x, seed);
    return IntStream.range(0, FOLDS)
        .mapToObj(
            fold ->
                new Fold(
                    IntStream.range(0, x.length).filter(m -> foldOf[m] != fold).toArray(),
                    IntStream.range(0, x.length).filter(m -> foldOf[m] == fold).toArray()))
        .toList();
  }

  /** Returns each member's fold among those five. */
  public static int[] deal(double[][] x, long seed) {
    DistinctMembers points = DistinctMembers.of(x, new double[x.length]);
    List<Integer> deal =
        new ArrayList<>(IntStream.range(0, points.size()).mapToObj(i -> i % FOLDS).toList());
    Collections.shuffle(deal, new Random(seed));
    return Arrays.stream(points.runOfMember()).map(deal::get).toArray();
  }

  /** Returns the rows at these places. */
  public static double[][] rows(double[][] all, int[] places) {
    return Arrays.stream(places).mapToObj(m -> all[m]).toArray(double[][]::new);
  }
}
