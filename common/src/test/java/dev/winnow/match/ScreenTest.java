package dev.winnow.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.emulator.AdjustedEmulator;
import dev.winnow.emulator.ConstantEmulator;
import dev.winnow.emulator.CurvatureBounds;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorGroup;
import dev.winnow.emulator.EncodedEmulator;
import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.gp.GaussianProcessTrainer;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.expression.Expression;
import dev.winnow.space.Candidates;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.EmulatorSpec.Transform;
import dev.winnow.study.Interval;
import dev.winnow.study.read.KernelTexts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** The screen against plain evaluation of every mean and variance. */
class ScreenTest {
  private static final Space SPACE = Ensembles.cube(3);
  private static final int COUNT = 10_000;
  private static final long[] ALL = LongStream.range(0, COUNT).toArray();
  private static final double[][] POINTS = new Candidates(SPACE, 1).points(ALL);
  private static final List<Emulator> EMULATORS =
      IntStream.range(0, 12).mapToObj(ScreenTest::emulator).toList();
  private static final List<Emulator> SHARED = field(70, "kernel", "matern52");
  private static final List<Emulator> GENERAL =
      Stream.of(
              field(1, "kernel", "linear + rbf * matern32(a, b)", "mean", "zero"),
              field(1, "kernel", "polynomial(3)", "mean", "stepwise"),
              field(3, "kernel", "rbf", "mean", "quadratic", "sparse", "11"))
          .flatMap(List::stream)
          .toList();
  private static final List<Emulator> MIXED =
      Stream.of(
              EMULATORS, SHARED.subList(0, 8), GENERAL, List.<Emulator>of(new ConstantEmulator(1)))
          .flatMap(List::stream)
          .toList();

  private static final List<Emulator> BOUNDED =
      Stream.of(
              EMULATORS,
              SHARED.subList(0, 4),
              field(4, "kernel", "rbf"),
              field(2, "kernel", "rational-quadratic"),
              field(2, "kernel", "matern52(c, a)", "mean", "constant"),
              List.of(
                  AdjustedEmulator.of(EMULATORS.get(5), new int[] {2, 0, 1}, Transform.NONE, 9)))
          .flatMap(List::stream)
          .toList();

  @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
  void shortcutsKeepExactlyWhatFullEvaluationKeeps(@ForAll long seed) {
    Random random = new Random(seed);
    List<WaveCriteria> waves =
        Stream.generate(() -> wave(random, 1 + random.nextInt(6), random.nextInt(3)))
            .limit(3)
            .toList();
    assertExact(waves);
  }

  @Property(tries = 30, seed = "2", shrinking = ShrinkingMode.OFF)
  void soDoTheyForSharedGeneralAndMixedEmulators(@ForAll long seed) {
    Random random = new Random(seed);
    List<Emulator> pool = List.of(SHARED, GENERAL, MIXED).get(random.nextInt(3));
    assertExact(
        Stream.generate(() -> wave(pool, random, 1 + random.nextInt(9), random.nextInt(3)))
            .limit(2)
            .toList());
  }

  @Property(tries = 10, seed = "6", shrinking = ShrinkingMode.OFF)
  void theFurtherTestsCutWhatTheOutputsKeep(@ForAll long seed) {
    Random random = new Random(seed);
    WaveCriteria plain = wave(random, 3, random.nextInt(3));
    double[] sd =
        plain.criteria().stream()
            .mapToDouble(one -> Math.sqrt(one.errorVariance()) + 1e-9)
            .toArray();
    FailureTest failures = new FailureTest(EMULATORS.get(random.nextInt(EMULATORS.size())), 2);
    WaveCriteria both =
        new WaveCriteria(
            plain.criteria(), plain.rule(), new JointTest(ErrorCovariance.of(sd), 1), failures);
    double[] further = both.further(POINTS);
    long[] expected =
        Arrays.stream(PointEvaluator.kept(List.of(plain), 0, POINTS))
            .filter(i -> further[i] <= plain.rule().cutoff())
            .asLongStream()
            .toArray();

    assertThat(new Screen(SPACE, 1, List.of(both), COUNT).run(0, POINTS.length).sample(0))
        .isEqualTo(expected);
    assertThat(
            Arrays.stream(PointEvaluator.kept(List.of(both), 0, POINTS)).asLongStream().toArray())
        .isEqualTo(expected);
  }

  @Test
  void boxesSpareMostCandidatesOfANarrowSpace() {
    Criterion narrow = new Criterion(EMULATORS.get(11), 1, 1e-4);
    var wave = new WaveCriteria(List.of(narrow), new Rule(3, 0));
    PlausibleCells boxes =
        PlausibleCells.of(new BatchScreen.Plan(0, wave, new int[][] {{0}}), POINTS, 10_000_000)
            .orElseThrow();
    assertThat(
            (long) boxes.sift(new Candidates(SPACE, 1), 0, COUNT, new int[COUNT], new int[COUNT]))
        .isBetween(assertExact(List.of(wave)).kept(0) + 1, COUNT / 2L);
  }

  /** The output is the second parameter, so what is kept lies about 0.3 ± 0.03 in that alone. */
  @Test
  void boxesAreExactInAThinSlab() {
    double[][] design = Ensembles.points(new Random(1), 20, 3);
    Emulator second = Ensembles.fit(design, Ensembles.run(x -> x[1], design)).emulator();
    var wave = new WaveCriteria(List.of(new Criterion(second, 0.3, 1e-4)), new Rule(3, 0));
    assertThat(assertExact(List.of(wave)).kept(0)).isBetween(520L, 680L);
  }

  @Test
  void boxesAreExactUnderAConstraint() {
    var space =
        new Space(
            SPACE.parameters(),
            List.of(Expression.parse(SPACE.names().get(0) + " < " + SPACE.names().get(1), "test")));
    Screen screen = new Screen(space, 1, List.of(wave(new Random(5), 3, 0)), COUNT);
    ScreenTally plain = screen.run(0, COUNT);
    assertThat(plain.kept(0)).isBetween(1L, COUNT / 2L);
    assertThat(screen.expecting(10_000_000).run(0, COUNT))
        .usingRecursiveComparison()
        .isEqualTo(plain);
  }

  /** The emulators take a, b and c, of which b is held, and c may be whole. */
  @Property(tries = 12, seed = "5", shrinking = ShrinkingMode.OFF)
  void fixedAndWholeParametersAreExact(@ForAll long seed, @ForAll boolean whole) {
    List<Parameter> all = SPACE.parameters();
    Parameter count = new Parameter("c", 1, 4, false, null, null, null, true, List.of(), null);
    Space space =
        new Space(
            List.of(all.get(0), all.get(1).withFixed(0.5), whole ? count : all.get(2)), List.of());
    List<Criterion> plain = wave(BOUNDED, new Random(seed), 3, 0).criteria();
    List<Emulator> encoded =
        EncodedEmulator.over(space, plain.stream().map(Criterion::emulator).toList());
    List<Criterion> held =
        IntStream.range(0, 3)
            .mapToObj(
                o ->
                    new Criterion(
                        encoded.get(o), plain.get(o).target(), plain.get(o).errorVariance()))
            .toList();
    double[][] inputs =
        Stream.of(new Candidates(space, 1).points(ALL))
            .map(x -> new double[] {x[0], 0.5, whole ? (Math.floor(4 * x[1]) + 0.5) / 4 : x[1]})
            .toArray(double[][]::new);
    int[] kept = PointEvaluator.kept(List.of(new WaveCriteria(plain, new Rule(3, 0))), 0, inputs);

    Screen screen = new Screen(space, 1, List.of(new WaveCriteria(held, new Rule(3, 0))), COUNT);
    assertThat(screen.expecting(1_000_000).run(0, COUNT).sample(0))
        .isEqualTo(Arrays.stream(kept).asLongStream().toArray());
  }

  /** The centre of a box is where the mean and the sd are furthest from its corners' average. */
  @Property(tries = 300, seed = "3", shrinking = ShrinkingMode.OFF)
  void noEmulatorBendsMoreThanItSays(@ForAll long seed) {
    Random random = new Random(seed);
    Emulator emulator = BOUNDED.get(random.nextInt(BOUNDED.size()));
    double[] widths = random.doubles(3).map(u -> u * u * u).toArray();
    double[] low = Arrays.stream(widths).map(w -> random.nextDouble() * (1 - w)).toArray();
    double[][] points = new double[9][3];
    for (int c = 0; c < 9; c++) {
      for (int p = 0; p < 3; p++) {
        points[c][p] = low[p] + widths[p] * (c == 8 ? 0.5 : c >> p & 1);
      }
    }
    Prediction at = emulator.predict(points);
    CurvatureBounds curvatureBounds = emulator.curvatureBounds().orElseThrow();
    assertThat(Math.abs(at.mean()[8] - Arrays.stream(at.mean(), 0, 8).sum() / 8))
        .isLessThan(
            curvatureBounds.meanNorm() * curvatureBounds.departure(widths)
                + curvatureBounds.meanRounding());
    assertThat(Math.sqrt(at.variance()[8]))
        .isLessThan(
            Arrays.stream(at.variance(), 0, 8)
                        .map(v -> Math.sqrt(v + curvatureBounds.varianceRounding()))
                        .sum()
                    / 8
                + curvatureBounds.sdNorm() * curvatureBounds.departure(widths));
  }

  @Test
  void kernelsThatAreRoughOrNotStationaryGiveNoBends() {
    assertThat(GENERAL).allMatch(emulator -> emulator.curvatureBounds().isEmpty());
  }

  @Property(tries = 4, seed = "4", shrinking = ShrinkingMode.OFF)
  void subdividingIsExactThoughSomeOutputsHaveNoBends(@ForAll long seed) {
    List<Emulator> pool = Stream.of(BOUNDED, GENERAL).flatMap(List::stream).toList();
    var wave = new WaveCriteria(wave(pool, new Random(seed), 100, 0).criteria(), new Rule(3, 40));
    assertThat(Subdivision.suits(wave, 3)).isTrue();
    assertThat(assertExact(List.of(wave)).kept(0)).isBetween(1L, COUNT - 1L);
  }

  @Test
  void aFieldOfSeveralTeamsIsExact() {
    var wave = new WaveCriteria(wave(SHARED, new Random(1), 150, 0).criteria(), new Rule(3, 50));
    assertThat(wave.kernelBatches(IntStream.range(0, 150))).hasNumberOfRows(3);
    assertThat(assertExact(List.of(wave)).kept(0)).isBetween(1L, COUNT - 1L);
  }

  @Test
  void emulatorsInGroupsGiveTheSameAndEachGroupIsLoadedOnceAPass() {
    WaveCriteria whole =
        new WaveCriteria(wave(MIXED, new Random(3), 40, 0).criteria(), new Rule(3, 12));
    AtomicInteger loads = new AtomicInteger();
    List<Criterion> grouped = new ArrayList<>();
    for (int from = 0; from < 40; from += 8) {
      List<Criterion> some = whole.criteria().subList(from, from + 8);
      EmulatorGroup group =
          new EmulatorGroup(
              () -> {
                loads.incrementAndGet();
                return Emulators.restoreAll(
                    some.stream().map(one -> one.emulator().state()).toList());
              },
              from == 0);
      for (Criterion one : some) {
        Emulator emulator = group.emulator(grouped.size() - from, "");
        grouped.add(new Criterion(emulator, one.target(), one.errorVariance()));
      }
    }
    Screen plain = new Screen(SPACE, 1, List.of(whole), COUNT);
    Screen screen = new Screen(SPACE, 1, List.of(new WaveCriteria(grouped, whole.rule())), COUNT);
    assertThat(loads).hasValue(5);

    assertThat(plain.run(0, COUNT).kept(0)).isBetween(1L, COUNT - 1L);
    assertThat(screen.run(0, COUNT)).usingRecursiveComparison().isEqualTo(plain.run(0, COUNT));
    assertThat(screen.deciding(POINTS, 0)).isEqualTo(plain.deciding(POINTS, 0));
    assertThat(loads).hasValueLessThanOrEqualTo(5 + 2 * 4);
  }

  @Test
  void manyOutputsWithAToleranceAreExactToo() {
    WaveCriteria wave = new WaveCriteria(wave(new Random(1), 200, 0).criteria(), new Rule(3, 60));
    assertThat(assertExact(List.of(wave)).kept(0)).isBetween(1L, COUNT - 1L);
  }

  @Test
  void equalToTheCutoffIsKeptAndOneBitMoreIsNot() {
    Criterion criterion = new Criterion(EMULATORS.get(0), 0.3, 1e-4);
    double[] values = implausibilities(criterion);
    for (int i = 0; i < 100; i++) {
      assertThat(screen(criterion, values[i]).run(0, 100).sample(0)).contains(i);
      assertThat(screen(criterion, Math.nextDown(values[i])).run(0, 100).sample(0))
          .doesNotContain(i);
    }
  }

  @Test
  void noPartitioningChangesTheTally() throws Exception {
    Random random = new Random(4);
    Screen screen = new Screen(SPACE, 1, List.of(wave(random, 3, 1), wave(random, 3, 1)), 50);
    ScreenTally whole = screen.run(0, COUNT);
    int[] cuts = {0, 1, 1, 33, 70, 4166, 9999, COUNT};
    List<ScreenTally> parts =
        new ArrayList<>(
            IntStream.range(1, cuts.length)
                .parallel()
                .mapToObj(i -> screen.run(cuts[i - 1], cuts[i]))
                .toList());
    Collections.shuffle(parts, random);
    ScreenTally merged = shipped(parts.stream().reduce(ScreenTally::merge).orElseThrow());

    assertThat(whole.kept(1)).isGreaterThan(50);
    assertThat(whole.sample(1)).hasSize(50);
    assertThat(merged).usingRecursiveComparison().isEqualTo(whole);
  }

  @Test
  void anEmptySpaceIsAResult() {
    Screen screen = screen(new Criterion(new ConstantEmulator(1), 5, 1), 3);
    ScreenTally tally = screen.run(0, 100);
    assertThat(tally.candidates()).isEqualTo(100);
    assertThat(tally.kept(0)).isZero();
    assertThat(screen.describe(tally.sample(0), 0).points()).isEmpty();
  }

  @Test
  void aNaNIsAnErrorThatNamesItsOutput() {
    Criterion sound = new Criterion(new ConstantEmulator(1), 1, 1);
    Criterion zeroOverZero = new Criterion(new ConstantEmulator(1), 1, 0);
    Rule rule = new Rule(3, 0);
    WaveCriteria broken = new WaveCriteria(List.of(sound, sound, zeroOverZero), rule);
    List<WaveCriteria> waves = List.of(new WaveCriteria(List.of(sound), rule), broken);
    List<BatchScreen.Plan> unpiloted =
        List.of(new BatchScreen.Plan(1, broken, new int[][] {{2}, {0}, {1}}));

    for (Runnable attempt :
        List.<Runnable>of(
            () -> new Screen(SPACE, 1, waves, 10),
            () -> new WaveSequenceScreen(unpiloted, 3, 10).run(new Candidates(SPACE, 1), 0, 100))) {
      assertThatExceptionOfType(UndefinedImplausibility.class)
          .isThrownBy(attempt::run)
          .returns(1, UndefinedImplausibility::wave)
          .returns(2, UndefinedImplausibility::output);
    }
  }

  private static ScreenTally assertExact(List<WaveCriteria> waves) {
    Screen screen = new Screen(SPACE, 1, waves, COUNT);
    ScreenTally tally = screen.run(0, COUNT);
    assertThat(screen.expecting(1_000_000).run(0, COUNT))
        .usingRecursiveComparison()
        .isEqualTo(tally);
    int[] kept = IntStream.range(0, COUNT).toArray();
    double[] worst = new double[COUNT];
    for (int w = 0; w < waves.size(); w++) {
      Rule rule = waves.get(w).rule();
      List<double[]> values =
          waves.get(w).criteria().stream().map(ScreenTest::implausibilities).toList();
      double[] deciding = new double[COUNT];
      Arrays.setAll(deciding, i -> largest(values, i, rule.allowed()));
      Arrays.setAll(worst, i -> Math.max(worst[i], deciding[i]));
      kept = Arrays.stream(kept).filter(i -> deciding[i] <= rule.cutoff()).toArray();

      assertThat(tally.kept(w)).isEqualTo(kept.length);
      assertThat(tally.sample(w)).isEqualTo(Arrays.stream(kept).asLongStream().toArray());
      var range = Arrays.stream(kept).mapToDouble(i -> POINTS[i][2]).summaryStatistics();
      assertThat(tally.lowest(w)[2]).isEqualTo(range.getMin());
      assertThat(tally.highest(w)[2]).isEqualTo(range.getMax());
      long[] first = Arrays.copyOf(ALL, 300);
      assertThat(screen.describe(first, w).implausibility()).isEqualTo(Arrays.copyOf(worst, 300));
      assertThat(screen.ruledOut(first, w)[0])
          .isEqualTo(Arrays.stream(values.get(0), 0, 300).filter(v -> v > rule.cutoff()).count());
    }
    return tally;
  }

  private static double largest(List<double[]> values, int point, int skipped) {
    return -values.stream()
        .mapToDouble(v -> -v[point])
        .sorted()
        .skip(skipped)
        .findFirst()
        .orElse(-0.0);
  }

  private static double[] implausibilities(Criterion criterion) {
    Prediction prediction = criterion.emulator().predict(POINTS);
    return IntStream.range(0, COUNT)
        .mapToDouble(
            i ->
                Math.max(
                        0,
                        Math.max(
                            criterion.target().min() - prediction.mean()[i],
                            prediction.mean()[i] - criterion.target().max()))
                    / Math.sqrt(prediction.variance()[i] + criterion.errorVariance()))
        .toArray();
  }

  private static Screen screen(Criterion criterion, double cutoff) {
    var wave = new WaveCriteria(List.of(criterion), new Rule(cutoff, 0));
    return new Screen(SPACE, 1, List.of(wave), COUNT);
  }

  private static WaveCriteria wave(Random random, int outputs, int allowed) {
    return wave(EMULATORS, random, outputs, allowed);
  }

  private static WaveCriteria wave(List<Emulator> pool, Random random, int outputs, int allowed) {
    List<Criterion> criteria = new ArrayList<>();
    for (int output = 0; output < outputs; output++) {
      Emulator emulator = pool.get(random.nextInt(pool.size()));
      double target = emulator.predict(new double[][] {{0.4, 0.5, 0.6}}).mean()[0];
      // Of every five targets, one is an interval and one has a single bound.
      Interval accepted =
          switch (output % 5) {
            case 3 -> new Interval(target - 0.05, target + 0.1);
            case 4 -> new Interval(target, Double.POSITIVE_INFINITY);
            default -> Interval.of(target);
          };
      criteria.add(new Criterion(emulator, accepted, Math.pow(10, -1 - random.nextInt(4))));
    }
    return new WaveCriteria(criteria, new Rule(1 + 3 * random.nextDouble(), allowed));
  }

  private static Emulator emulator(int number) {
    Random random = new Random(number);
    var ramp = Ensembles.ramp(random, 3);
    double[][] design = Ensembles.points(random, 7 + 3 * number, 3);
    double[] values =
        Ensembles.run(x -> Math.sin(4 * ramp.applyAsDouble(x)) + x[number % 3], design);
    return Ensembles.fit(design, values).emulator();
  }

  private static List<Emulator> field(int outputs, String... settings) {
    Random random = new Random(outputs);
    double[][] design = Ensembles.points(random, 19, 3);
    double[][] values =
        Stream.generate(() -> Ensembles.ramp(random, 3))
            .limit(outputs)
            .map(ramp -> Ensembles.run(x -> Math.sin(4 * ramp.applyAsDouble(x)), design))
            .toArray(double[][]::new);
    try {
      var trainer = new GaussianProcessTrainer(KernelTexts.options(settings));
      return trainer.train(design, values, null, 1).stream().map(Fit::emulator).toList();
    } catch (FitException e) {
      throw new AssertionError(e);
    }
  }

  private static ScreenTally shipped(ScreenTally tally) throws Exception {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(tally);
    }
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      return (ScreenTally) in.readObject();
    }
  }
}
