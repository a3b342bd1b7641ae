package dev.winnow.metric;

import dev.winnow.numeric.Order;
import dev.winnow.study.Reduction;
import dev.winnow.study.Reduction.Statistic;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The records of one group in one member, and the statistics of them.
 *
 * @param observed the observed values, if the statistic is a comparison with them
 * @param times if the statistic needs them, in the units that it gives
 */
record Sample(double[] values, double[] weights, double[] observed, double[] times) {

  /** How a statistic changes with each record's value, and with its weight. */
  record Gradient(IntToDoubleFunction byValue, IntToDoubleFunction byWeight) {}

  /** A quantile lies this share of the way from one record's value to another's. */
  private record Between(int low, int high, double share) {}

  /** Returns the statistic, or NaN if it has no value, as with no weight or a slope at one time. */
  double reduce(Reduction reduction) {
    if (reduction instanceof Reduction.Quantile quantile) {
      Between at = locate(quantile.share());
      return values[at.low()] + at.share() * (values[at.high()] - values[at.low()]);
    }
    if (reduction instanceof Reduction.Slope) {
      double[] lags = centred(times);
      double mean = mean(i -> values[i]);
      return sum(i -> lags[i] * (values[i] - mean)) / sum(i -> lags[i] * lags[i]);
    }
    if (reduction instanceof Reduction.Crossing crossing) {
      return timeOf(crossing);
    }
    return switch ((Statistic) reduction) {
      case MEAN -> mean(i -> values[i]);
      case SUM -> sum(i -> values[i]);
      case MIN -> values[extreme(-1)];
      case MAX -> values[extreme(1)];
      case TIME_OF_MIN -> times[extreme(-1)];
      case TIME_OF_MAX -> times[extreme(1)];
      case BIAS -> mean(i -> values[i] - observed[i]);
      case RMSD -> Math.sqrt(mean(i -> square(values[i] - observed[i])));
      case CORRELATION -> correlation();
      case SD -> {
        double mean = mean(i -> values[i]);
        yield Math.sqrt(mean(i -> square(values[i] - mean)));
      }
    };
  }

  /** Returns the gradient at the observations. It is zero where a statistic moves only in jumps. */
  Gradient gradient(Reduction reduction) {
    double total = sum(i -> 1);
    double mean = mean(i -> values[i]);
    double result = reduce(reduction);
    if (reduction instanceof Reduction.Quantile quantile) {
      return gradient(locate(quantile.share()));
    }
    if (reduction instanceof Reduction.Slope) {
      double[] lags = centred(times);
      double spread = sum(i -> lags[i] * lags[i]);
      return new Gradient(
          i -> weights[i] * lags[i] / spread,
          i -> lags[i] * (values[i] - mean - result * lags[i]) / spread);
    }
    Gradient none = new Gradient(i -> 0, i -> 0);
    if (reduction.givesDay()) {
      return none;
    }
    return switch ((Statistic) reduction) {
      case MEAN -> new Gradient(i -> weights[i] / total, i -> (values[i] - mean) / total);
      case BIAS -> new Gradient(i -> weights[i] / total, i -> 0);
      case SUM -> new Gradient(i -> weights[i], i -> values[i]);
      case MIN -> gradient(new Between(extreme(-1), -1, 0));
      case MAX -> gradient(new Between(extreme(1), -1, 0));
      case SD ->
          result == 0
              ? none
              : new Gradient(
                  i -> weights[i] * (values[i] - mean) / (total * result),
                  i -> (square(values[i] - mean) - square(result)) / (2 * total * result));
      case RMSD, CORRELATION, TIME_OF_MAX, TIME_OF_MIN -> none;
    };
  }

  private static Gradient gradient(Between at) {
    return new Gradient(
        i -> i == at.low() ? 1 - at.share() : i == at.high() ? at.share() : 0, i -> 0);
  }

  double mean(IntToDoubleFunction term) {
    return sum(term) / sum(i -> 1);
  }

  private double sum(IntToDoubleFunction term) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += weights[i] * term.applyAsDouble(i);
    }
    return sum;
  }

  private static double square(double x) {
    return x * x;
  }

  /** Returns numbers about their mean, which are exactly zero if all that count are the same. */
  private double[] centred(double[] numbers) {
    double origin = numbers[counted().findFirst().orElse(0)];
    double shift = mean(i -> numbers[i] - origin);
    return Arrays.stream(numbers).map(number -> number - origin - shift).toArray();
  }

  /** Records of one time are summed together. The result is NaN if the level is never reached. */
  private double timeOf(Reduction.Crossing crossing) {
    int[] order = Order.rising(times);
    double sum = 0;
    for (int k = 0; k < order.length; k++) {
      int i = order[k];
      sum += weights[i] * values[i];
      boolean lastOfItsTime = k + 1 == order.length || times[order[k + 1]] > times[i];
      if (crossing.summed()
          ? lastOfItsTime && sum >= crossing.level()
          : values[i] >= crossing.level()) {
        return times[i];
      }
    }
    return Double.NaN;
  }

  private double correlation() {
    double[] own = centred(values);
    double[] other = centred(observed);
    double product = sum(i -> own[i] * other[i]);
    double scale = sum(i -> own[i] * own[i]) / sum(i -> other[i] * other[i]);
    double ratio = product / sum(i -> other[i] * other[i]) / Math.sqrt(scale);
    return Math.max(-1, Math.min(1, ratio));
  }

  /**
   * Returns the RMSD or correlation that a perfect model would show against these observed values,
   * whose errors have the given variances.
   */
  double perfectFit(Reduction fit, IntToDoubleFunction variances) {
    double noise = mean(variances);
    return fit == Statistic.RMSD
        ? Math.sqrt(noise)
        : Math.sqrt(Math.max(0, 1 - noise / square(reduce(Statistic.SD))));
  }

  private IntStream counted() {
    return IntStream.range(0, values.length).filter(i -> weights[i] > 0);
  }

  /** Returns the record with the greatest value times the sign: of several, the earliest. */
  private int extreme(int sign) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      boolean earlier = times.length > 0 && times[i] < times[best];
      if (sign * values[i] > sign * values[best] || (values[i] == values[best] && earlier)) {
        best = i;
      }
    }
    return best;
  }

  /**
   * Each record stands at the middle of its weight, and the scale runs from the least record to the
   * greatest. With equal weights this is Hyndman and Fan's (1996) definition 7.
   */
  private Between locate(double share) {
    int[] order = Arrays.stream(Order.rising(values)).filter(i -> weights[i] > 0).toArray();
    if (order.length == 0) {
      return new Between(0, 0, Double.NaN);
    }
    int last = order[order.length - 1];
    double left = share * (sum(i -> 1) - (weights[order[0]] + weights[last]) / 2);
    for (int k = 1; k < order.length; k++) {
      double step = (weights[order[k - 1]] + weights[order[k]]) / 2;
      if (left < step) {
        return new Between(order[k - 1], order[k], left / step);
      }
      left -= step;
    }
    return new Between(last, last, 0);
  }
}
