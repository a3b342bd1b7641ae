package dev.winnow.emulator.gp;

import dev.winnow.numeric.Matern;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;

/**
 * The covariance of the default process, in units of the process variance:
 *
 * <pre>c(x, x′) = Matérn(x, x′) + intercept + Σₚ slopesₚ (xₚ − centreₚ)(x′ₚ − centreₚ)</pre>
 *
 * plus the nugget between a run and itself. The last two terms are a linear regression whose
 * coefficients have normal priors and are integrated out. Unlike a flat prior, that stays defined
 * when members are few or columns collinear: a slope that the design cannot see keeps its prior
 * uncertainty.
 *
 * @param centre the origin of the regression, on the unit scale
 * @param lengths each parameter's length scale, on the unit scale
 * @param slopes the prior variance of each parameter's slope
 * @param intercept the prior variance of the intercept
 * @param nugget the variance of what no smooth function explains
 */
record MaternCovariance(
    double[] centre, double[] lengths, double[] slopes, double intercept, double nugget)
    implements Covariance {
  private static final double ROOT_5 = Math.sqrt(5);

  int parameters() {
    return centre.length;
  }

  /** Returns the factor from a parameter's unit scale to the scale that {@link Matern} takes. */
  double stretch(int p) {
    return ROOT_5 / lengths[p];
  }

  /** Returns the prior variance of a slope along the stretched parameter. */
  double stretchedSlope(int p) {
    return slopes[p] / (stretch(p) * stretch(p));
  }

  /** Returns points measured from the centre and stretched. */
  double[][] stretched(double[][] points) {
    double[][] stretched = new double[points.length][parameters()];
    for (int p = 0; p < parameters(); p++) {
      double stretch = stretch(p);
      for (int i = 0; i < points.length; i++) {
        stretched[i][p] = (points[i][p] - centre[p]) * stretch;
      }
    }
    return stretched;
  }

  @Override
  public double[][] among(double[][] design, double noise) {
    return Triangles.addDiagonal(
        new MaternMatrix(this, design).matrix(), Vectors.filled(design.length, noise));
  }
}
