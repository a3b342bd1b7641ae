package dev.winnow.cf.vertical;

import dev.winnow.cf.file.Variable;
import dev.winnow.cf.vertical.Formula.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The parametric vertical coordinates of appendix D of the CF conventions.
 *
 * <p>Each lists its terms. A star marks a pressure or a length, and a question mark a term that may
 * be left out of {@code formula_terms}, and is then zero. CF allows that of any term, but without
 * the others a formula describes no model.
 */
enum Parametric {
  LN_PRESSURE("atmosphere_ln_pressure_coordinate", "p0* lev"),
  SIGMA("atmosphere_sigma_coordinate", "sigma ps* ptop*?"),
  HYBRID_FRACTION("atmosphere_hybrid_sigma_pressure_coordinate", "a p0* b ps*"),
  HYBRID_PRESSURE("atmosphere_hybrid_sigma_pressure_coordinate", "ap*? b ps*"),
  /** CAM's reference pressure is a constant, which extracts of its output often leave out. */
  HYBRID_CAM("", "a b ps*"),
  /** As CMIP7's tables define it. */
  HYBRID_LN_PRESSURE("atmosphere_hybrid_sigma_ln_pressure_coordinate", "p0* lev b ps*"),
  HYBRID_HEIGHT("atmosphere_hybrid_height_coordinate", "a* b? orog*?"),
  SLEVE("atmosphere_sleve_coordinate", "a ztop* b1? zsurf1*? b2? zsurf2*?"),
  OCEAN_SIGMA("ocean_sigma_coordinate", "sigma eta*? depth*"),
  OCEAN_S("ocean_s_coordinate", "s eta*? depth* depth_c*? a? b?"),
  OCEAN_G1("ocean_s_coordinate_g1", "s eta*? depth* depth_c*? c"),
  OCEAN_G2("ocean_s_coordinate_g2", "s eta*? depth* depth_c*? c"),
  SIGMA_OVER_Z("ocean_sigma_z_coordinate", "sigma eta*? depth* depth_c* zlev* nsigma?"),
  DOUBLE_SIGMA("ocean_double_sigma_coordinate", "sigma depth* z1* z2* a? href*? k_c");

  private static final double CAM_REFERENCE = 100_000;

  private final String standardName;
  private final String signature;

  Parametric(String standardName, String signature) {
    this.standardName = standardName;
    this.signature = signature;
  }

  /** Returns the formula that a coordinate declares, if it is a known one with all it needs. */
  static Optional<Formula> declared(Variable coordinate, Map<String, Variable> variables) {
    Map<String, String> terms = Formula.terms(coordinate);
    String name = coordinate.text("standard_name");
    // ECHAM and CDO write a standard name of their own.
    if (terms.containsKey("b") && terms.containsKey("ps") && !name.contains("_ln_")) {
      return hybrid(terms, variables);
    }
    for (Parametric form : values()) {
      if (!name.isEmpty() && form.standardName.equals(name)) {
        return form.with(terms);
      }
    }
    return Optional.empty();
  }

  /** Returns whichever form of the hybrid sigma-pressure coordinate some terms are of. */
  static Optional<Formula> hybrid(Map<String, String> terms, Map<String, Variable> variables) {
    if (terms.containsKey("ap") || !terms.containsKey("a")) {
      return terms.containsKey("lev") ? Optional.empty() : HYBRID_PRESSURE.with(terms);
    }
    Variable a = variables.get(terms.get("a"));
    if (a != null && Measure.PRESSURE.fits(a)) {
      Map<String, String> renamed = new HashMap<>(terms);
      renamed.put("ap", a.name());
      return HYBRID_PRESSURE.with(renamed);
    }
    boolean implied =
        a != null
            && a.name().matches("hya[mi]")
            && !variables.containsKey(terms.getOrDefault("p0", ""));
    return (implied ? HYBRID_CAM : HYBRID_FRACTION).with(terms);
  }

  private Optional<Formula> with(Map<String, String> variables) {
    List<String> slots = List.of(signature.split(" "));
    List<String> given =
        slots.stream()
            .map(slot -> variables.getOrDefault(slot.replaceAll("[*?]", ""), ""))
            .toList();
    int[] present = IntStream.range(0, slots.size()).filter(s -> !given.get(s).isEmpty()).toArray();
    if (IntStream.range(0, slots.size())
        .anyMatch(s -> given.get(s).isEmpty() && !slots.get(s).endsWith("?"))) {
      return Optional.empty();
    }
    List<Term> terms =
        IntStream.of(present)
            .mapToObj(s -> new Term(given.get(s), slots.get(s).contains("*")))
            .toList();
    Formula.Rule rule =
        (columns, levels) -> {
          double[] positions = new double[columns[0].length];
          double[] values = new double[slots.size()];
          for (int at = 0; at < positions.length; at++) {
            for (int t = 0; t < present.length; t++) {
              values[present[t]] = columns[t][at];
            }
            positions[at] = position(values, at % levels + 1);
          }
          return positions;
        };
    Measure measure = signature.matches(".*\\bp[s0]\\b.*") ? Measure.PRESSURE : Measure.HEIGHT;
    return Optional.of(new Formula(measure, terms, rule, List.of()));
  }

  /** Returns the position of level k, from 1, given the terms in the order of the signature. */
  private double position(double[] t, int k) {
    return switch (this) {
      case LN_PRESSURE -> t[0] * StrictMath.exp(-t[1]);
      case SIGMA -> t[2] + t[0] * (t[1] - t[2]);
      case HYBRID_FRACTION -> t[0] * t[1] + t[2] * t[3];
      case HYBRID_PRESSURE, HYBRID_HEIGHT -> t[0] + t[1] * t[2];
      case HYBRID_CAM -> t[0] * CAM_REFERENCE + t[1] * t[2];
      case HYBRID_LN_PRESSURE -> t[0] * t[1] * StrictMath.pow(t[3] / t[0], t[2]);
      case SLEVE -> t[0] * t[1] + t[2] * t[3] + t[4] * t[5];
      case OCEAN_SIGMA -> sigma(t[0], t[1], t[2]);
      case OCEAN_S -> oceanS(t[0], t[1], t[2], t[3], stretching(t[0], t[4], t[5]));
      case OCEAN_G1 -> g1(t[0], t[1], t[2], t[3], t[4]);
      case OCEAN_G2 -> g2(t[0], t[1], t[2], t[3], t[4]);
      case SIGMA_OVER_Z -> sigmaOverZ(t[0], t[1], Math.min(t[2], t[3]), t[4], k <= t[5]);
      case DOUBLE_SIGMA ->
          doubleSigma(t[0], t[1], boundary(t[1], t[2], t[3], t[4], t[5]), k <= t[6]);
    };
  }

  private static double sigma(double sigma, double eta, double depth) {
    return eta + sigma * (depth + eta);
  }

  private static double oceanS(double s, double eta, double depth, double critical, double c) {
    return eta * (1 + s) + critical * s + (depth - critical) * c;
  }

  /** Returns Song and Haidvogel's C, which tends to s as a tends to zero. */
  private static double stretching(double s, double a, double b) {
    if (a == 0) {
      return s;
    }
    return (1 - b) * StrictMath.sinh(a * s) / StrictMath.sinh(a)
        + b * (StrictMath.tanh(a * (s + 0.5)) / (2 * StrictMath.tanh(a / 2)) - 0.5);
  }

  private static double g1(double s, double eta, double depth, double critical, double c) {
    return eta + (critical * s + (depth - critical) * c) * (1 + eta / depth);
  }

  private static double g2(double s, double eta, double depth, double critical, double c) {
    return eta + (eta + depth) * (critical * s + depth * c) / (critical + depth);
  }

  /** Since CF 1.9 each level has only one of sigma and zlev. Before that, nsigma chose. */
  private static double sigmaOverZ(
      double sigma, double eta, double depth, double zlev, boolean amongFirst) {
    return Double.isNaN(zlev) || (amongFirst && !Double.isNaN(sigma))
        ? sigma(sigma, eta, depth)
        : -Math.abs(zlev);
  }

  /** Returns the depth at which the two stacks of a double sigma coordinate meet. */
  private static double boundary(double depth, double z1, double z2, double a, double href) {
    double swing = z1 == z2 ? 0 : (z1 - z2) * StrictMath.tanh(2 * a / (z1 - z2) * (depth - href));
    return (z1 + z2 + swing) / 2;
  }

  /**
   * CF calls the result a height, but it is +depth at the sea floor, so only its size is kept. Nor
   * does CF say where k starts; a positive sigma shows its own stack, as the two meet at 1.
   */
  private static double doubleSigma(
      double sigma, double depth, double boundary, boolean amongFirst) {
    boolean upper = sigma > 0 ? sigma <= 1 : amongFirst;
    return -Math.abs(upper ? sigma * boundary : boundary + (sigma - 1) * (depth - boundary));
  }
}
