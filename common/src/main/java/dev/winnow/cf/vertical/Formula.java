package dev.winnow.cf.vertical;

import dev.winnow.cf.file.Variable;
import dev.winnow.expression.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The formula that gives the pressure, height or depth of a model's levels.
 *
 * @param shares if the rule gives the faces of layers, how far across each its level lies
 */
public record Formula(Measure measure, List<Term> terms, Rule rule, List<Double> shares) {
  /**
   * A variable that a formula reads.
   *
   * @param measured whether it is converted to the measure's units first
   */
  public record Term(String variable, boolean measured) {}

  /** The arithmetic of a formula. */
  public interface Rule {
    /** Returns the positions, given each term on so many levels, column after column. */
    double[] positions(double[][] terms, int levels);
  }

  /** Returns an expression of variables; {@code convert} says whether it keeps their units. */
  public static Formula of(Measure measure, Expression expression, boolean convert) {
    return new Formula(
        measure,
        expression.names().stream().map(name -> new Term(name, convert)).toList(),
        (terms, levels) -> expression.evaluateColumns(terms, terms[0].length),
        List.of());
  }

  /** Returns the formula that is just a variable's values. */
  static Formula of(Measure measure, Variable variable) {
    return of(measure, Expression.ofName(variable.name()), true);
  }

  /** Returns the variable for each of a coordinate's {@code formula_terms}. */
  public static Map<String, String> terms(Variable coordinate) {
    Map<String, String> terms = new HashMap<>();
    String[] words = coordinate.text("formula_terms").split("[:\\s]+", -1);
    for (int w = 0; w + 1 < words.length; w += 2) {
      terms.put(words[w].toLowerCase(Locale.ROOT), words[w + 1]);
    }
    return terms;
  }

  /** Returns the variable of each term. */
  public List<String> inputs() {
    return terms.stream().map(Term::variable).toList();
  }

  Formula onFaces(List<Double> across) {
    return new Formula(measure, terms, rule, across);
  }
}
