package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.covariance.Correlation;
import dev.winnow.study.CorrelationSpec;
import dev.winnow.study.ErrorBudget;
import dev.winnow.study.Span;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a metric's {@code error}. */
final class ErrorReader {
  private static final Pattern DISTANCE = Pattern.compile("(\\d+(?:\\.\\d+)?) *(km|m)");

  private ErrorReader() {}

  static ErrorBudget read(Setting error, Location study) {
    if (error.scalar() != null) {
      return new ErrorBudget(Map.of("observation", amount(error)));
    }
    Map<String, ErrorBudget.Term> terms = new HashMap<>();
    error
        .allow("observation", "representation", "interannual", "discrepancy")
        .map()
        .forEach(
            (source, term) -> {
              if (!isFromRecords(term)) {
                terms.put(
                    source, term.entries() == null ? amount(term) : term(source, term, study));
              }
            });
    return new ErrorBudget(terms);
  }

  static boolean isFromRecords(Setting term) {
    return term.key().endsWith(".interannual") && "records".equalsIgnoreCase(term.scalar());
  }

  /** Reads a number or a percentage that is not negative. */
  static ErrorBudget.Term amount(Setting setting) {
    String text = setting.text();
    boolean percentage = text.endsWith("%");
    double size =
        percentage
            ? setting.decimal(text.substring(0, text.length() - 1).strip()).doubleValue()
            : setting.number();
    if (size < 0) {
      throw setting.error("is " + text, "Give a number or a percentage that is not negative.");
    }
    return new ErrorBudget.Term(size, percentage);
  }

  private static ErrorBudget.Term term(String source, Setting term, Location study) {
    Setting learn = term.get("learn");
    Setting sd = term.allow("sd", "learn", "correlation").get("sd");
    if (learn.isGiven() && (sd.isGiven() || !source.equals("discrepancy"))) {
      throw learn.error(
          sd.isGiven() ? "is given together with sd" : "is not under discrepancy",
          "Write discrepancy: {learn: S}, where S is about the largest size that you expect.");
    }
    CorrelationSpec correlation =
        term.get("correlation").given().map(one -> correlation(one, study)).orElse(null);
    if (correlation != null && source.equals("observation") && !sd.isGiven()) {
      return new ErrorBudget.Term(0, false, false, correlation);
    }
    Setting given = learn.isGiven() ? learn : term.require("sd", "0.1");
    ErrorBudget.Term size = amount(given);
    if (size.size() == 0) {
      throw given.error("is 0", "Give a size above zero, or remove this error.");
    }
    return new ErrorBudget.Term(size.size(), size.isPercentage(), learn.isGiven(), correlation);
  }

  private static CorrelationSpec correlation(Setting setting, Location study) {
    if (setting.entries() == null) {
      if (setting.number() < 0 || setting.number() > 1) {
        throw setting.error(
            "is " + setting.text(),
            "Give a number from 0 to 1, or {time: 30 days}, {distance: 500 km} or {matrix: FILE}.");
      }
      return new CorrelationSpec(setting.number(), 0, 0, null);
    }
    Setting matrix = setting.allow("time", "distance", "matrix").get("matrix");
    boolean decays = setting.get("time").isGiven() || setting.get("distance").isGiven();
    if (matrix.isGiven() == decays) {
      throw setting.error(
          decays ? "has a matrix and also a time or a distance" : "is empty",
          "Give a time, a distance or both; or else a matrix.");
    }
    return new CorrelationSpec(
        0,
        setting.get("time").given().map(SpanReader::read).map(ErrorReader::days).orElse(0.0),
        setting.get("distance").given().map(ErrorReader::metres).orElse(0.0),
        matrix.given().map(path -> study.mentioned(path.text())).orElse(null));
  }

  private static double days(Span span) {
    return span.inMonths() ? span.days() / 360 * Correlation.Position.YEAR : span.days();
  }

  private static double metres(Setting setting) {
    Matcher form = DISTANCE.matcher(setting.text());
    if (!form.matches() || Double.parseDouble(form.group(1)) == 0) {
      throw setting.error("is " + setting.text(), "Give a distance with its unit: 500 km or 30 m.");
    }
    return Double.parseDouble(form.group(1)) * (form.group(2).equals("km") ? 1000 : 1);
  }

  /** Returns the errors of an EOF metric that belong to its records, and not to each score. */
  static ErrorBudget ofRecords(ErrorBudget budget, Setting error) {
    ErrorBudget own = budget.only(term -> term.isPercentage() || term.correlation() != null);
    own.terms()
        .forEach(
            (source, term) -> {
              CorrelationSpec correlation = term.correlation();
              if (term.learnt() || (correlation != null && correlation.matrix() != null)) {
                throw error
                    .get(source)
                    .error(
                        "cannot be applied to the records of an EOF metric",
                        term.learnt()
                            ? "Learn a plain number, which is the discrepancy of each score."
                            : "Give its correlation as a number, a time or a distance.");
              }
            });
    return own;
  }
}
