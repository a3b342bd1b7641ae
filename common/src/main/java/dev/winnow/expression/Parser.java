package dev.winnow.expression;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A recursive-descent parser, with Python's precedence and its chained comparisons. */
final class Parser {
  /** Bounds the depth of recursion, here and in evaluation. */
  private static final int MAX_TOKENS = 500;

  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?";
  private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}_.]*|`[^`]+`";
  private static final Pattern TOKEN =
      Pattern.compile(NUMBER + "|" + NAME + "|\\*\\*|[<>=!]=|&&|\\|\\||\\S");
  private static final String GRAMMAR =
      "Use numbers, names, + - * / ^, comparisons, and, or, not, and functions such as log10(x)."
          + " Put a name with other characters in `backquotes`.";

  private final String text;
  private final String place;
  private final List<String> tokens = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private int next;

  Parser(String text, String place) {
    this.text = text;
    this.place = place;
  }

  Expression parse() {
    Matcher matcher = TOKEN.matcher(text);
    while (matcher.find()) {
      tokens.add(matcher.group());
    }
    if (tokens.size() > MAX_TOKENS) {
      throw error("has more than " + MAX_TOKENS + " parts", "Shorten it.");
    }
    ExpressionNode root = disjunction();
    if (next < tokens.size()) {
      throw unexpected();
    }
    return new Expression(text, names, root);
  }

  private ExpressionNode disjunction() {
    ExpressionNode term = conjunction();
    while (take("or") || take("||")) {
      term = new ExpressionNode.Binary(Operation.OR, term, conjunction());
    }
    return term;
  }

  private ExpressionNode conjunction() {
    ExpressionNode term = negation();
    while (take("and") || take("&&")) {
      term = new ExpressionNode.Binary(Operation.AND, term, negation());
    }
    return term;
  }

  private ExpressionNode negation() {
    return take("not") ? new ExpressionNode.Unary(Operation.NOT, negation()) : comparison();
  }

  private ExpressionNode comparison() {
    ExpressionNode left = sum();
    ExpressionNode chain = left;
    boolean first = true;
    for (Operation operation = Operation.COMPARISONS.get(peek());
        operation != null;
        operation = Operation.COMPARISONS.get(peek())) {
      next++;
      ExpressionNode right = sum();
      ExpressionNode link = new ExpressionNode.Binary(operation, left, right);
      chain = first ? link : new ExpressionNode.Binary(Operation.AND, chain, link);
      left = right;
      first = false;
    }
    return chain;
  }

  private ExpressionNode sum() {
    ExpressionNode term = product();
    for (boolean plus = take("+"); plus || take("-"); plus = take("+")) {
      term = new ExpressionNode.Binary(plus ? Operation.ADD : Operation.SUBTRACT, term, product());
    }
    return term;
  }

  private ExpressionNode product() {
    ExpressionNode term = signed();
    for (boolean times = take("*"); times || take("/"); times = take("*")) {
      term =
          new ExpressionNode.Binary(times ? Operation.MULTIPLY : Operation.DIVIDE, term, signed());
    }
    return term;
  }

  private ExpressionNode signed() {
    if (take("-")) {
      return new ExpressionNode.Unary(Operation.NEGATE, signed());
    }
    if (take("+")) {
      return signed();
    }
    ExpressionNode base = atom();
    return take("^") || take("**")
        ? new ExpressionNode.Binary(Operation.POWER, base, signed())
        : base;
  }

  private ExpressionNode atom() {
    if (take("(")) {
      ExpressionNode inner = disjunction();
      expect(")");
      return inner;
    }
    String token = peek();
    if (token.matches(NUMBER)) {
      next++;
      return new ExpressionNode.Constant(Double.parseDouble(token));
    }
    if (!token.matches(NAME)) {
      throw unexpected();
    }
    next++;
    if (take("(")) {
      return call(token);
    }
    String name = token.replace("`", "");
    if (!names.contains(name)) {
      names.add(name);
    }
    return new ExpressionNode.Name(names.indexOf(name));
  }

  private ExpressionNode call(String function) {
    Operation ofOne = Operation.OF_ONE.get(function);
    if (ofOne != null) {
      ExpressionNode term = new ExpressionNode.Unary(ofOne, disjunction());
      expect(")");
      return term;
    }
    Operation ofTwo = Operation.OF_TWO.get(function);
    if (ofTwo == null) {
      Set<String> known = new TreeSet<>(Operation.OF_ONE.keySet());
      known.addAll(Operation.OF_TWO.keySet());
      throw error(
          "calls " + function + ", which is not a known function",
          Text.suggestion(function, known) + "The functions are " + String.join(", ", known) + ".");
    }
    ExpressionNode term = disjunction();
    expect(",");
    do {
      term = new ExpressionNode.Binary(ofTwo, term, disjunction());
    } while (ofTwo != Operation.POWER && take(","));
    expect(")");
    return term;
  }

  private String peek() {
    return next < tokens.size() ? tokens.get(next) : "";
  }

  private boolean take(String token) {
    boolean found = peek().equals(token);
    next += found ? 1 : 0;
    return found;
  }

  private void expect(String token) {
    if (!take(token)) {
      String found = peek().isEmpty() ? "at its end" : "before " + Text.quoted(peek());
      throw error("lacks " + Text.quoted(token) + " " + found, GRAMMAR);
    }
  }

  private InputException unexpected() {
    return error(
        peek().isEmpty() ? "ends too soon" : "has an unexpected " + Text.quoted(peek()), GRAMMAR);
  }

  private InputException error(String problem, String remedy) {
    return new InputException(
        place, "the expression " + Text.quoted(text) + " " + problem + ".", remedy);
  }
}
