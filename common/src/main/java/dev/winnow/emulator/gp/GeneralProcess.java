package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.CurvatureBounds;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Estimate;
import dev.winnow.emulator.SharedParts;
import dev.winnow.emulator.Tangent;
import dev.winnow.numeric.Kernels;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The emulator of one output with any kernel, on a {@link Basis} that other outputs may share. Its
 * mean is offset + c(x)ᵀ weights, and its variance is that of the basis times its own process
 * variance.
 */
public final class GeneralProcess implements Emulator {
  public static final String KIND = "gp-general";
  public static final String SHARED_KIND = "gp-shared";

  private static final Kernels KERNELS = Kernels.fastest();

  private final Basis basis;
  private final boolean shared;
  private final double[] weights;
  private final double offset;
  private final double variance;
  private final double[] featureWeights;

  GeneralProcess(Basis basis, boolean shared, double[] weights, double offset, double variance) {
    this.basis = basis;
    this.shared = shared;
    this.weights = weights;
    this.offset = offset;
    this.variance = variance;
    featureWeights = basis.features().rewrite(weights);
  }

  /** Reads what {@link #state()} wrote. */
  public static GeneralProcess restore(EmulatorState state, SharedParts parts) {
    boolean shared = state.kind().equals(SHARED_KIND);
    Basis basis = shared ? parts.of(state, Basis.class, Basis::restore) : Basis.restore(state);
    return new GeneralProcess(
        basis,
        shared,
        state.array("weights", basis.centres()),
        state.number("offset"),
        state.number("variance"));
  }

  @Override
  public EmulatorState state() {
    Map<String, double[]> numbers = new HashMap<>();
    numbers.put("weights", weights.clone());
    numbers.put("offset", new double[] {offset});
    numbers.put("variance", new double[] {variance});
    if (shared) {
      return new EmulatorState(SHARED_KIND, numbers, basis.state());
    }
    numbers.putAll(basis.state().numbers());
    return new EmulatorState(KIND, numbers);
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    ScratchBlocks workspace = estimate.memory(ScratchBlocks.class, ScratchBlocks::new);
    basis.prepare(points, workspace);
    double[] mean = estimate.mean();
    KERNELS.combine(workspace.features(), featureWeights, mean);
    for (int lane = 0; lane < LANES; lane++) {
      mean[lane] += offset;
    }
    basis.bound(workspace, variance, estimate);
  }

  @Override
  public Optional<Tangent> tangent() {
    BasisTangent tangent = basis.tangent();
    return Optional.of(point -> tangent.at(point, featureWeights, offset, variance));
  }

  @Override
  public Optional<CurvatureBounds> curvatureBounds() {
    return basis.smoothness().map(smoothness -> smoothness.of(weights, offset, variance));
  }

  @Override
  public @Nullable Object sharedPart() {
    return shared ? basis.state() : null;
  }

  @Override
  public boolean tighten(Estimate estimate) {
    ScratchBlocks workspace = estimate.memory(ScratchBlocks.class, ScratchBlocks::new);
    if (!basis.advance(workspace)) {
      return false;
    }
    basis.bound(workspace, variance, estimate);
    return true;
  }
}
