package dev.winnow.kernel;

/** The constant kernel, k = 1, which uses no parameter. */
record ConstantKernel() implements KernelFormula {

  @Override
  public double value(double s, double shape) {
    return 1;
  }

  @Override
  public double slope(double s, double shape, double value) {
    return 0;
  }

  @Override
  public boolean isRadial() {
    return false;
  }
}
