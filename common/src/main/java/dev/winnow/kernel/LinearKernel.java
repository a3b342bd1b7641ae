package dev.winnow.kernel;

/** The linear kernel, k = x · x′. */
record LinearKernel() implements KernelFormula {

  @Override
  public double value(double s, double shape) {
    return s;
  }

  @Override
  public double slope(double s, double shape, double value) {
    return 1;
  }

  @Override
  public boolean isRadial() {
    return false;
  }
}
