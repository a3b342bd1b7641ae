package dev.winnow.kernel;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The kernels that a study can name, in lower case and with hyphens. A stored emulator gives its
 * kernel by its position here, so a new one goes last.
 */
public enum KernelType {
  CONSTANT(ConstantKernel::new),
  LINEAR(LinearKernel::new),
  POLYNOMIAL(PolynomialKernel.DEGREE, degree -> new PolynomialKernel((int) degree)),
  RBF(RbfKernel::new),
  MATERN32(Matern32Kernel::new),
  MATERN52(Matern52Kernel::new),
  PERIODIC(PeriodicKernel.PERIOD, PeriodicKernel::new),
  RATIONAL_QUADRATIC(RationalQuadraticKernel::new);

  @SuppressWarnings("ImmutableEnumChecker") // The options are immutable records.
  private final @Nullable KernelOption option;

  @SuppressWarnings("ImmutableEnumChecker") // The factories hold no state.
  private final DoubleFunction<KernelFormula> factory;

  KernelType(Supplier<KernelFormula> factory) {
    this(null, unused -> factory.get());
  }

  KernelType(@Nullable KernelOption option, DoubleFunction<KernelFormula> factory) {
    this.option = option;
    this.factory = factory;
  }

  /** Returns the number that a study may give it. */
  public Optional<KernelOption> option() {
    return Optional.ofNullable(option);
  }

  /** Returns its formula, given that number, or 0 if it takes none. */
  public KernelFormula formula(double number) {
    return factory.apply(number);
  }
}
