package dev.winnow.expression;

import java.io.Serializable;

/** A node of a parsed expression. */
sealed interface ExpressionNode extends Serializable {
  double evaluate(double[] values);

  default boolean isCondition() {
    return false;
  }

  default boolean takesAsRadians(int name) {
    return false;
  }

  /** Returns whether it is in the units of the name with this index, as {@code abs(x - 5)} is. */
  default boolean hasUnitsOf(int name) {
    return false;
  }

  record Constant(double value) implements ExpressionNode {
    @Override
    public double evaluate(double[] values) {
      return value;
    }
  }

  record Name(int index) implements ExpressionNode {
    @Override
    public double evaluate(double[] values) {
      return values[index];
    }

    @Override
    public boolean hasUnitsOf(int name) {
      return index == name;
    }
  }

  record Unary(Operation operation, ExpressionNode operand) implements ExpressionNode {
    @Override
    public double evaluate(double[] values) {
      return operation.apply(operand.evaluate(values), 0);
    }

    @Override
    public boolean takesAsRadians(int name) {
      return (operation.takesRadians() && operand.hasUnitsOf(name)) || operand.takesAsRadians(name);
    }

    @Override
    public boolean hasUnitsOf(int name) {
      return operation.keepsUnits() && operand.hasUnitsOf(name);
    }

    @Override
    public boolean isCondition() {
      return operation.isCondition();
    }
  }

  record Binary(Operation operation, ExpressionNode left, ExpressionNode right)
      implements ExpressionNode {
    @Override
    public double evaluate(double[] values) {
      return operation.apply(left.evaluate(values), right.evaluate(values));
    }

    @Override
    public boolean takesAsRadians(int name) {
      return left.takesAsRadians(name) || right.takesAsRadians(name);
    }

    @Override
    public boolean hasUnitsOf(int name) {
      return operation.keepsUnits() && (left.hasUnitsOf(name) || right.hasUnitsOf(name));
    }

    @Override
    public boolean isCondition() {
      return operation.isCondition();
    }
  }
}
