package org.fliess.evaluation.internal.generated;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.fliess.internal.HiddenClass;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes one method of vector arithmetic without branches, which is repeated along a row. A value
 * is a local variable, so that the JIT keeps it in a register, and is known by its number.
 */
final class StraightLine {
  /** The operations after which a method should end. C2 takes longer for each in a larger one. */
  private static final int FULL = 120;

  private static final String VECTOR = "jdk/incubator/vector/DoubleVector";
  private static final String RESULT = "L" + VECTOR + ";";
  private static final String OPERAND = "Ljdk/incubator/vector/Vector;";
  private static final String SPECIES = "Ljdk/incubator/vector/VectorSpecies;";

  /** The numbers, which the class is defined with. */
  private static final ConstantDynamic NUMBERS = HiddenClass.data(double[].class);

  // The locals: the two arguments, where the row ends, and where it starts.
  private static final int ROWS = 1;
  private static final int AT = 2;
  private static final int END = 3;
  private static final int BASE = 4;

  private final HiddenClass<RowPass> generated =
      new HiddenClass<>(MethodHandles.lookup(), RowPass.class);
  private final MethodVisitor code = generated.method(Opcodes.ACC_PUBLIC, "run", "([DI)V");
  private final Label start = new Label();
  private final List<Double> numbers = new ArrayList<>();
  private final Map<Double, Integer> constants = new HashMap<>();
  private final Map<Integer, Integer> loaded = new HashMap<>();
  private final Map<List<Integer>, Integer> products = new HashMap<>();
  private int locals = BASE + 1;
  private int operations;
  private final IntSummaryStatistics movingOffsets = new IntSummaryStatistics();
  private final IntSummaryStatistics fixedOffsets = new IntSummaryStatistics();
  private final Label entry = new Label();

  StraightLine() {
    code.visitJumpInsn(Opcodes.GOTO, entry);
    code.visitLabel(start);
  }

  boolean isEmpty() {
    return operations == 0;
  }

  boolean isFull() {
    return operations >= FULL;
  }

  /** The vector at an offset from the present place. */
  int load(int offset) {
    return loaded.computeIfAbsent(offset, key -> read(AT, offset));
  }

  /** The vector at an offset from the base, which is the same place all along the row. */
  int loadFixed(int offset) {
    return read(BASE, offset);
  }

  /** A number in every lane. It is read from an array, which takes less room than a vector. */
  int constant(double number) {
    return constants.computeIfAbsent(
        number,
        key -> {
          species();
          code.visitLdcInsn(NUMBERS);
          code.visitLdcInsn(numbers.size());
          code.visitInsn(Opcodes.DALOAD);
          numbers.add(number);
          return call(Opcodes.INVOKESTATIC, "broadcast", SPECIES + "D");
        });
  }

  /** Each product is worked out once. */
  int multiply(int a, int b) {
    return products.computeIfAbsent(
        List.of(a, b),
        key -> {
          push(a, b);
          return call(Opcodes.INVOKEVIRTUAL, "mul", OPERAND);
        });
  }

  int scale(int value, double number) {
    return multiply(value, constant(number));
  }

  /** a b + c, rounded once. */
  int multiplyAdd(int a, int b, int c) {
    push(a, b, c);
    return call(Opcodes.INVOKEVIRTUAL, "fma", OPERAND + OPERAND);
  }

  void store(int offset, int value) {
    write(AT, offset, value);
    loaded.put(offset, value);
  }

  void storeFixed(int offset, int value) {
    write(BASE, offset, value);
  }

  /** Ends the method, which is repeated for each vector of a row. A negative base skips it. */
  RowPass finish(RowSpace workspace) {
    Label top = new Label();
    Label exit = new Label();
    code.visitIincInsn(AT, workspace.lanes);
    code.visitVarInsn(Opcodes.ILOAD, AT);
    code.visitVarInsn(Opcodes.ILOAD, END);
    code.visitJumpInsn(Opcodes.IF_ICMPLT, top);
    code.visitLabel(exit);
    code.visitInsn(Opcodes.RETURN);

    // The method starts here, now that its extreme indices are known. Reading those first leaves C2
    // no bounds to check amid the arithmetic, and no reason to copy the loop's first round.
    code.visitLabel(entry);
    code.visitVarInsn(Opcodes.ILOAD, AT);
    code.visitJumpInsn(Opcodes.IFLT, exit);
    code.visitVarInsn(Opcodes.ILOAD, AT);
    code.visitVarInsn(Opcodes.ISTORE, BASE);
    code.visitVarInsn(Opcodes.ILOAD, AT);
    code.visitLdcInsn(workspace.width);
    code.visitInsn(Opcodes.IADD);
    code.visitVarInsn(Opcodes.ISTORE, END);
    readExtremes(BASE);
    readExtremes(AT);
    code.visitLabel(top);
    readExtremes(AT);
    code.visitJumpInsn(Opcodes.GOTO, start);
    code.visitMaxs(0, 0);
    RowPass pass = generated.instantiate(numbers.stream().mapToDouble(x -> x).toArray());
    workspace.generated.add(pass);
    return pass;
  }

  private void readExtremes(int origin) {
    IntSummaryStatistics offsets = offsets(origin);
    if (offsets.getCount() > 0) {
      read(origin, offsets.getMin());
      read(origin, offsets.getMax());
    }
  }

  private IntSummaryStatistics offsets(int origin) {
    return origin == AT ? movingOffsets : fixedOffsets;
  }

  private int read(int origin, int offset) {
    species();
    address(origin, offset);
    return call(Opcodes.INVOKESTATIC, "fromArray", SPECIES + "[DI");
  }

  private void write(int origin, int offset, int value) {
    push(value);
    address(origin, offset);
    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, VECTOR, "intoArray", "([DI)V", false);
    operations++;
  }

  private void species() {
    code.visitFieldInsn(Opcodes.GETSTATIC, "org/fliess/internal/VectorWidth", "SPECIES", SPECIES);
  }

  private void address(int origin, int offset) {
    offsets(origin).accept(offset);
    code.visitVarInsn(Opcodes.ALOAD, ROWS);
    code.visitVarInsn(Opcodes.ILOAD, origin);
    code.visitLdcInsn(offset);
    code.visitInsn(Opcodes.IADD);
  }

  private void push(int... values) {
    for (int value : values) {
      code.visitVarInsn(Opcodes.ALOAD, value);
    }
  }

  private int call(int opcode, String method, String arguments) {
    code.visitMethodInsn(opcode, VECTOR, method, "(" + arguments + ")" + RESULT, false);
    code.visitVarInsn(Opcodes.ASTORE, locals);
    operations++;
    return locals++;
  }
}
