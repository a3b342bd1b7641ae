package dev.winnow.site;

import dev.winnow.base.Text;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.study.SiteArray.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Sums up the trials of a site array as its tables. */
public final class TrialTables {
  /** The most sites whose series are kept for drawing. */
  private static final int MAX_DRAWN = 24;

  private static final double NORMAL_95 = 1.959963984540054;

  private TrialTables() {}

  /**
   * Returns the tables of these trials, which come by site.
   *
   * @param members the members' ids
   * @param times each step's date
   */
  public static AnalysisResult of(
      List<SiteTrial> trials, List<Place> places, List<String> members, List<String> times) {
    AnalysisResult found = new AnalysisResult();
    InMemoryTable errors =
        found.add(
            InMemoryTable.of("site-errors", "method member site time", "", "normalised_error"));
    InMemoryTable skill =
        found.add(
            InMemoryTable.of("site-skill", "method site", "values", "lat lon mean sd coverage"));
    Map<String, List<SiteTrial>> bySite =
        trials.stream().collect(Collectors.groupingBy(SiteTrial::site));
    for (Method method : trials.get(0).emulators().keySet()) {
      DoubleStream.Builder all = DoubleStream.builder();
      for (Place place : places) {
        DoubleStream.Builder own = DoubleStream.builder();
        for (SiteTrial trial : bySite.getOrDefault(place.name(), List.of())) {
          double[] z = normalised(trial, method);
          for (int step = 0; step < z.length; step++) {
            errors.add(
                method.key(), members.get(trial.member()), place.name(), times.get(step), z[step]);
            own.add(z[step]);
            all.add(z[step]);
          }
        }
        addSkill(skill, method, place, own);
      }
      judge(
          found,
          method,
          addSkill(skill, method, new Place("", Double.NaN, Double.NaN), all),
          worst(trials, method, members));
    }
    addSimulators(found, trials);
    addSeries(found, places, bySite, members, times);
    return found;
  }

  private static double[] normalised(SiteTrial trial, Method method) {
    SiteEmulator.Estimate estimate = Objects.requireNonNull(trial.emulators().get(method));
    return IntStream.range(0, trial.truth().length)
        .mapToDouble(
            step ->
                (estimate.corrected()[step] - trial.truth()[step])
                    / Math.sqrt(estimate.variance()[step]))
        .map(z -> Double.isFinite(z) ? z : Double.NaN)
        .toArray();
  }

  private static double[] addSkill(
      InMemoryTable table, Method method, Place place, DoubleStream.Builder errors) {
    double[] z = errors.build().filter(Double::isFinite).toArray();
    double covered =
        (double) Arrays.stream(z).filter(one -> Math.abs(one) <= NORMAL_95).count() / z.length;
    double[] skill = {StatUtils.mean(z), Math.sqrt(StatUtils.variance(z)), covered};
    table.add(method.key(), place.name(), z.length, place.lat(), place.lon(), skill);
    return skill;
  }

  private static void judge(AnalysisResult found, Method method, double[] skill, String worst) {
    found.figure(method.key() + "_mean", skill[0]);
    found.figure(method.key() + "_sd", skill[1]);
    if (skill[1] > 1.5) {
      found
          .cautions()
          .add(
              Text.format(
                  "The %s method is overconfident: its normalised errors have an sd of %.2f.%s"
                      + " Multiply sites.inflation by %.1f to make up for it.",
                  method.key(), skill[1], worst, skill[1] * skill[1]));
    }
  }

  /** Returns a sentence on the member, if there is one, that has most of the squared error. */
  private static String worst(List<SiteTrial> trials, Method method, List<String> members) {
    double[] squares = new double[members.size()];
    for (SiteTrial trial : trials) {
      squares[trial.member()] +=
          Arrays.stream(normalised(trial, method)).filter(Double::isFinite).map(z -> z * z).sum();
    }
    double total = StatUtils.sum(squares);
    return IntStream.range(0, squares.length)
        .filter(m -> squares[m] > total / 2)
        .mapToObj(
            m ->
                Text.format(
                    " Member %s has %.0f%% of their variance, so the array fails near its"
                        + " parameters.",
                    members.get(m), 100 * squares[m] / total))
        .findFirst()
        .orElse("");
  }

  private static void addSimulators(AnalysisResult found, List<SiteTrial> trials) {
    InMemoryTable table =
        found.add(
            InMemoryTable.of("site-simulators", "simulator", "values", "correlation bias rmse"));
    for (int s = 0; s < SiteTrial.SIMULATORS.size(); s++) {
      SimpleRegression line = new SimpleRegression();
      SummaryStatistics errors = new SummaryStatistics();
      for (SiteTrial trial : trials) {
        double[] output = trial.simulators().get(s);
        for (int step = 0; step < output.length && !Double.isNaN(output[step]); step++) {
          line.addData(trial.truth()[step], output[step]);
          errors.addValue(output[step] - trial.truth()[step]);
        }
      }
      table.add(
          SiteTrial.SIMULATORS.get(s),
          line.getN(),
          line.getR(),
          errors.getMean(),
          errors.getQuadraticMean());
    }
  }

  private static void addSeries(
      AnalysisResult found,
      List<Place> places,
      Map<String, List<SiteTrial>> bySite,
      List<String> members,
      List<String> times) {
    InMemoryTable table =
        found.add(InMemoryTable.of("site-series", "method member site time", "", "truth mean sd"));
    int count = Math.min(MAX_DRAWN, places.size());
    for (int i = 0; i < count; i++) {
      for (SiteTrial trial :
          bySite.getOrDefault(places.get(i * places.size() / count).name(), List.of())) {
        trial
            .emulators()
            .forEach(
                (method, estimate) -> {
                  for (int step = 0; step < times.size(); step++) {
                    table.add(
                        method.key(),
                        members.get(trial.member()),
                        trial.site(),
                        times.get(step),
                        trial.truth()[step],
                        estimate.corrected()[step],
                        Math.sqrt(estimate.variance()[step]));
                  }
                });
      }
    }
  }
}
