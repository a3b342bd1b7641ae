package dev.winnow.kernel;

/** The polynomial kernel: 1 + x · x′, to the power of the degree. */
record PolynomialKernel(int degree) implements KernelFormula {
  static final KernelOption DEGREE = new KernelOption("degree", 1, 10, true, 2);

  @Override
  public double value(double s, double shape) {
    return power(1 + s, degree);
  }

  @Override
  public double slope(double s, double shape, double value) {
    return degree * power(1 + s, degree - 1);
  }

  @Override
  public boolean isRadial() {
    return false;
  }

  // Math.pow may change its last bit when the JIT compiles it.
  private static double power(double base, int exponent) {
    double product = 1;
    for (int i = 0; i < exponent; i++) {
      product *= base;
    }
    return product;
  }
}
