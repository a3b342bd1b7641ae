package dev.winnow.emulator.gp;

import dev.winnow.kernel.KernelFormula;
import dev.winnow.kernel.KernelType;
import dev.winnow.study.KernelSpec;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A kernel's structure as numbers, in prefix order. This is a stored format. A sum or a product is
 * its mark and then its two parts; a named kernel is the position of its {@link KernelType}, its
 * option, how many parameters it uses, and which.
 */
@SuppressWarnings("EnumOrdinal") // KernelTest pins the positions.
final class KernelCode {
  private static final int SUM = -1;
  private static final int PRODUCT = -2;

  private KernelCode() {}

  static double[] of(KernelSpec spec, int parameters) {
    return code(spec, parameters).toArray();
  }

  static Kernel read(double[] code, DesignScaling scaling) {
    return read(Arrays.stream(code).iterator(), scaling, 0);
  }

  private static Kernel read(PrimitiveIterator.OfDouble code, DesignScaling scaling, int start) {
    int mark = (int) code.nextDouble();
    if (mark == SUM || mark == PRODUCT) {
      Kernel left = read(code, scaling, start);
      Kernel right = read(code, scaling, left.end());
      return mark == SUM ? new Kernel.Sum(left, right) : new Kernel.Product(left, right);
    }
    if (mark >= KernelType.values().length) {
      throw new IllegalArgumentException("this release does not know the emulator's kernel");
    }
    KernelFormula formula = KernelType.values()[mark].formula(code.nextDouble());
    int[] active = new int[(int) code.nextDouble()];
    Arrays.setAll(active, p -> (int) code.nextDouble());
    return new NamedKernel(formula, active, scaling.width(), start);
  }

  private static DoubleStream code(KernelSpec spec, int parameters) {
    if (spec instanceof KernelSpec.Sum sum) {
      return pair(SUM, code(sum.left(), parameters), code(sum.right(), parameters));
    }
    if (spec instanceof KernelSpec.Product product) {
      return pair(PRODUCT, code(product.left(), parameters), code(product.right(), parameters));
    }
    KernelSpec.Named named = (KernelSpec.Named) spec;
    int[] active =
        named.active().isEmpty() && named.type() != KernelType.CONSTANT
            ? IntStream.range(0, parameters).toArray()
            : named.active().stream().mapToInt(Integer::intValue).toArray();
    return DoubleStream.concat(
        DoubleStream.of(named.type().ordinal(), named.option(), active.length),
        Arrays.stream(active).asDoubleStream());
  }

  private static DoubleStream pair(int mark, DoubleStream left, DoubleStream right) {
    return DoubleStream.concat(DoubleStream.of(mark), DoubleStream.concat(left, right));
  }
}
