package dev.winnow.study.read;

import dev.winnow.base.Text;
import dev.winnow.kernel.KernelOption;
import dev.winnow.kernel.KernelType;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.study.KernelSpec;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Reads a kernel such as {@code linear + rbf * matern32(a, b)}. */
final class KernelParser {
  private static final Pattern TOKEN = Pattern.compile("[+*(),]|[^+*(),\\s]+");
  private static final String EXAMPLE = "Write it like linear + rbf * matern32(a, b).";

  private static final int MAX_TOKENS = 1000;

  private final Setting setting;
  private final List<String> parameters;
  private final Deque<String> tokens = new ArrayDeque<>();

  private KernelParser(Setting setting, List<String> parameters) {
    this.setting = setting;
    this.parameters = parameters;
    TOKEN.matcher(setting.text()).results().forEach(token -> tokens.add(token.group()));
  }

  static KernelSpec parse(Setting setting, List<String> parameters) {
    if (setting.items() != null) {
      throw setting.error("is a list", "Join its kernels with + or *. " + EXAMPLE);
    }
    KernelParser parser = new KernelParser(setting, parameters);
    if (parser.tokens.size() > MAX_TOKENS) {
      throw setting.error("is too long", "Use fewer kernels.");
    }
    KernelSpec kernel = parser.sum();
    if (!parser.tokens.isEmpty()) {
      throw setting.error("has " + parser.tokens.peek() + " where + or * should be", EXAMPLE);
    }
    return kernel;
  }

  private KernelSpec sum() {
    KernelSpec kernel = product();
    while (take("+")) {
      kernel = new KernelSpec.Sum(kernel, product());
    }
    return kernel;
  }

  private KernelSpec product() {
    KernelSpec kernel = factor();
    while (take("*")) {
      kernel = new KernelSpec.Product(kernel, factor());
    }
    return kernel;
  }

  private KernelSpec factor() {
    if (take("(")) {
      KernelSpec kernel = sum();
      close();
      return kernel;
    }
    KernelType type = word("a kernel").choice(KernelType.class);
    Optional<KernelOption> option = type.option();
    double number = option.map(KernelOption::byDefault).orElse(0.0);
    SortedSet<Integer> active = new TreeSet<>();
    if (take("(") && !take(")")) {
      do {
        Setting argument = word("a parameter");
        if (option.isPresent() && argument.text().matches("-?[\\d.]+")) {
          number = number(argument, option.get());
        } else {
          active.addAll(places(argument.text()));
        }
        option = Optional.empty();
      } while (take(","));
      close();
    }
    if (type == KernelType.CONSTANT && !active.isEmpty()) {
      throw setting.error("gives parameters to constant", "Write constant alone.");
    }
    return new KernelSpec.Named(type, number, List.copyOf(active));
  }

  private double number(Setting argument, KernelOption option) {
    if (option.whole()) {
      return (double) argument.whole((long) option.least(), (long) option.most());
    }
    double number = argument.number();
    if (number < option.least() || number > option.most()) {
      throw setting.error(
          "has the " + option.name() + " " + argument.text(),
          "Give a number from %s to %s, or none."
              .formatted(Text.exact(option.least()), Text.exact(option.most())));
    }
    return number;
  }

  private List<Integer> places(String name) {
    if (!parameters.contains(name)) {
      throw setting.error(
          "uses " + name + ", which is not a parameter",
          Text.suggestion(name, parameters) + "Name an entry of parameters.");
    }
    return EmulatorInputs.places(parameters, name);
  }

  private Setting word(String expected) {
    String token = tokens.poll();
    if (token == null || token.matches("[+*(),]")) {
      throw setting.error(
          (token == null ? "ends" : "has " + token) + " where " + expected + " should be", EXAMPLE);
    }
    return new Setting("a part of " + setting.key(), setting.place(), token, null, null);
  }

  private void close() {
    if (!take(")")) {
      throw setting.error("lacks a closing bracket", EXAMPLE + " Inside { }, put it in quotes.");
    }
  }

  private boolean take(String symbol) {
    return symbol.equals(tokens.peek()) && tokens.poll() != null;
  }
}
