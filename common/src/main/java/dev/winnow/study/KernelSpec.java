package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.kernel.KernelType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** A Gaussian process's kernel as a study writes it, before anything is fitted. */
public sealed interface KernelSpec extends Serializable {
  /** Returns it for a design of only these columns. A part with none left becomes a constant. */
  KernelSpec onColumns(int[] kept);

  /**
   * One named kernel.
   *
   * @param type its formula
   * @param option the number that its type takes, such as a polynomial's degree; otherwise 0
   * @param active the places of the parameters that it uses; all of them if this is empty
   */
  record Named(KernelType type, double option, List<Integer> active) implements KernelSpec, Keyed {
    public Named {
      active = List.copyOf(active);
    }

    @Override
    public KernelSpec onColumns(int[] kept) {
      List<Integer> left =
          IntStream.range(0, kept.length).filter(i -> active.contains(kept[i])).boxed().toList();
      return left.isEmpty() && !active.isEmpty()
          ? new Named(KernelType.CONSTANT, 0, left)
          : new Named(type, option, left);
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Named")
          .with("shape", type)
          .with("degree", BigDecimal.valueOf(option).stripTrailingZeros().toPlainString())
          .with("active", active)
          .text();
    }
  }

  /** Two kernels added. */
  record Sum(KernelSpec left, KernelSpec right) implements KernelSpec, Keyed {
    @Override
    public KernelSpec onColumns(int[] kept) {
      return new Sum(left.onColumns(kept), right.onColumns(kept));
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Sum").with("left", left).with("right", right).text();
    }
  }

  /** Two kernels multiplied. */
  record Product(KernelSpec left, KernelSpec right) implements KernelSpec, Keyed {
    @Override
    public KernelSpec onColumns(int[] kept) {
      return new Product(left.onColumns(kept), right.onColumns(kept));
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Product").with("left", left).with("right", right).text();
    }
  }
}
