package dev.winnow.emulator;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.numeric.Block;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.space.EmulatorInputs.Column;
import dev.winnow.space.Space;
import dev.winnow.study.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A trained emulator as a function of a space's points. It fills in the fixed parameters, rounds
 * the whole ones and marks the choices, so that no screen or sampler need know of them.
 */
public final class EncodedEmulator implements Emulator {
  private final Emulator inner;
  private final Encoding encoding;

  /** What the emulators of one space have in common. */
  private static final class Encoding {
    final List<Column> columns;
    final boolean smooth;

    /** The inputs of the fixed parameters, and zero for the others. */
    final double[] held;

    /** The column of each coordinate, if the inputs are smooth. */
    final int[] free;

    Encoding(EmulatorInputs inputs) {
      columns = inputs.columns();
      smooth = inputs.areSmooth();
      held = columns.stream().mapToDouble(one -> one.coordinate() < 0 ? one.held() : 0).toArray();
      free =
          IntStream.range(0, held.length).filter(c -> columns.get(c).coordinate() >= 0).toArray();
    }

    void write(double[] points, double[] block) {
      for (int c = 0; c < held.length; c++) {
        Column column = columns.get(c);
        int from = column.coordinate() * LANES;
        if (from < 0) {
          Arrays.fill(block, c * LANES, (c + 1) * LANES, held[c]);
        } else if (!column.parameter().discrete()) {
          System.arraycopy(points, from, block, c * LANES, LANES);
        } else {
          for (int lane = 0; lane < LANES; lane++) {
            block[c * LANES + lane] = column.at(column.parameter().fromUnit(points[from + lane]));
          }
        }
      }
    }
  }

  /** The last block that a thread encoded. Emulators that share a kernel take it in turn. */
  private static final class Encoded {
    @Nullable Encoding by;
    double[] points = new double[0];
    double[] inputs = new double[0];
  }

  private EncodedEmulator(Emulator inner, Encoding encoding) {
    this.inner = inner;
    this.encoding = encoding;
  }

  /** Returns emulators of {@link EmulatorInputs} as emulators of the space's points. */
  public static List<Emulator> over(Space space, List<Emulator> trained) {
    EmulatorInputs inputs = new EmulatorInputs(space);
    if (inputs.areCoordinates()) {
      return trained;
    }
    Encoding encoding = new Encoding(inputs);
    return trained.stream().<Emulator>map(one -> new EncodedEmulator(one, encoding)).toList();
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    Encoded last = estimate.memory(Encoded.class, Encoded::new);
    if (!encoding.equals(last.by) || last.points.length != points.length) {
      last.by = encoding;
      last.points = points.clone();
      last.inputs = Block.ofRows(encoding.held.length);
      encoding.write(points, last.inputs);
    } else if (!Arrays.equals(last.points, points)) {
      System.arraycopy(points, 0, last.points, 0, points.length);
      encoding.write(points, last.inputs);
    }
    inner.estimate(last.inputs, estimate);
  }

  @Override
  public boolean tighten(Estimate estimate) {
    return inner.tighten(estimate);
  }

  @Override
  public Emulator facing(Interval target, double error) {
    Emulator own = inner.facing(target, error);
    return own.equals(inner) ? this : new EncodedEmulator(own, encoding);
  }

  @Override
  public EmulatorState state() {
    return inner.state();
  }

  @Override
  public Optional<Tangent> tangent() {
    return encoding.smooth
        ? inner.tangent().map(own -> point -> slopes(own, point))
        : Optional.empty();
  }

  private Slopes slopes(Tangent tangent, double[] point) {
    double[] inputs = encoding.held.clone();
    for (int d = 0; d < point.length; d++) {
      inputs[encoding.free[d]] = point[d];
    }
    Slopes all = tangent.at(inputs);
    return new Slopes(all.mean(), all.variance(), free(all.ofMean()), free(all.ofVariance()));
  }

  /** Picks the tuned parameters' entries. The inputs beyond a short array have no effect. */
  private double[] free(double[] byInput) {
    return Arrays.stream(encoding.free)
        .mapToDouble(c -> c < byInput.length ? byInput[c] : 0)
        .toArray();
  }

  @Override
  public Optional<CurvatureBounds> curvatureBounds() {
    return encoding.smooth
        ? inner.curvatureBounds().map(own -> own.with(free(own.curvatures())))
        : Optional.empty();
  }

  @Override
  public @Nullable Object sharedPart() {
    return inner.sharedPart();
  }

  @Override
  public @Nullable Object group() {
    return inner.group();
  }
}
