package dev.winnow.study.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.kernel.KernelType;
import dev.winnow.study.GpOptions;
import dev.winnow.study.KernelSpec;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GpReaderTest {
  @Test
  void productsBindTighterThanSums() {
    KernelSpec linear = new KernelSpec.Named(KernelType.LINEAR, 0, List.of());
    KernelSpec cubic = new KernelSpec.Named(KernelType.POLYNOMIAL, 3, List.of(0, 2));
    assertThat(KernelTexts.kernel("Linear + linear*polynomial(3, c, a)"))
        .isEqualTo(new KernelSpec.Sum(linear, new KernelSpec.Product(linear, cubic)));
    assertThat(KernelTexts.kernel("(linear + linear) * polynomial(3, c, a)"))
        .isEqualTo(new KernelSpec.Product(new KernelSpec.Sum(linear, linear), cubic));
  }

  @Test
  void activeParametersFollowTheirColumns() {
    GpOptions options = KernelTexts.options("kernel", "rbf(a, c) + linear(a) * matern32");
    assertThat(options.onColumns(new int[] {1, 2}).kernel())
        .isEqualTo(KernelTexts.kernel("rbf(b) + constant * matern32"));
  }

  @Test
  void sparseIsACountOrASwitch() {
    assertThat(KernelTexts.options()).isEqualTo(GpOptions.DEFAULT);
    assertThat(KernelTexts.options("sparse", "200"))
        .returns(200, GpOptions::inducing)
        .returns(200, GpOptions::mostExact);
    assertThat(KernelTexts.options("sparse", "false").mostExact()).isEqualTo(Integer.MAX_VALUE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "matern|matern32",
        "rbf(d)|uses d, which is not a parameter",
        "rbf(a|lacks a closing bracket",
        "rbf +|ends where a kernel should be",
        "rbf linear|has linear where + or * should be",
        "polynomial(2.5)|whole number from 1 to 10",
        "constant(a)|Write constant alone"
      })
  void aFaultyKernelIsRefused(String text, String message) {
    assertThatThrownBy(() -> KernelTexts.kernel(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("emulator.kernel", message);
  }
}
