package org.fliess.simulation.internal.program;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DCMPL;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DDIV;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DNEG;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.fliess.internal.HiddenClass;
import org.fliess.model.internal.tape.NumberArray;
import org.fliess.model.internal.tape.Op;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes a {@link Code} as straight-line bytecode, with one method for each stage or part of one.
 * Within a method each result stays in a local variable, and a scratch slot is not stored.
 */
public final class KernelGenerator {
  /** The products in a method, which keeps it under the 8,000 bytes that HotSpot compiles. */
  private static final int METHOD_WORK = 220;

  /** The same among the values, where a function counts for more, so that it is inlined. */
  private static final int METHOD_VALUES = 300;

  private static final int CALL_WORK = 3;

  /** The functions that {@link Op#apply} leaves to the method of the same name in {@link Math}. */
  private static final Set<Op> IN_MATH =
      EnumSet.of(Op.ABS, Op.MIN, Op.MAX, Op.SQRT, Op.EXP, Op.LOG, Op.TANH, Op.FLOOR, Op.CEIL);

  /** The local variables of {@link StepKernel#repeat}. */
  private static final int TABLE = 2;

  private static final int COUNT = 3;
  private static final int ROW = 4;

  private static final String ON_ARRAY = "([D)V";

  private final HiddenClass<StepKernel> type =
      new HiddenClass<>(MethodHandles.lookup(), StepKernel.class);
  private final Code code;
  private int methods;

  private KernelGenerator(Code code) {
    this.code = code;
  }

  public static StepKernel generate(Code code) {
    KernelGenerator generator = new KernelGenerator(code);
    generator.writeValues();
    generator.writeStages();
    if (code.recurrence() != null) {
      generator.writeRepeat(code.recurrence());
    }
    return generator.type.instantiate();
  }

  private void writeValues() {
    MethodVisitor entry = type.method(ACC_PUBLIC, "values", ON_ARRAY);
    int[] list = code.values();
    Map<Integer, Integer> lastUse = new HashMap<>();
    for (int i = 0; i < list.length; i += Code.VALUE_WIDTH) {
      lastUse.put(list[i + 2], i);
      lastUse.put(list[i + 3], i);
    }
    for (int i = 0; i < list.length; ) {
      Part part = new Part(entry);
      for (int work = 0; i < list.length && work < METHOD_VALUES; i += Code.VALUE_WIDTH) {
        part.value(list[i], list[i + 1], list[i + 2], list[i + 3]);
        work += list[i] <= Code.NEGATE ? 1 : CALL_WORK;
      }
      int next = i;
      part.end(slot -> lastUse.getOrDefault(slot, -1) >= next);
    }
    end(entry);
  }

  /** Jumps to the first stage wanted, and runs on to the last. */
  private void writeStages() {
    MethodVisitor entry = type.method(ACC_PUBLIC, "stages", "([DII)V");
    Label done = new Label();
    Label[] starts = new Label[code.order()];
    Arrays.setAll(starts, k -> new Label());
    if (starts.length > 0) {
      entry.visitVarInsn(ILOAD, 2);
      entry.visitTableSwitchInsn(0, starts.length - 1, done, starts);
    }
    for (int k = 0; k < starts.length; k++) {
      entry.visitLabel(starts[k]);
      entry.visitVarInsn(ILOAD, 3);
      entry.visitIntInsn(SIPUSH, k);
      entry.visitJumpInsn(IF_ICMPLE, done);
      int[] list = code.stage(k);
      for (int i = 0; i < list.length; ) {
        Part part = new Part(entry);
        for (int work = 0; i < list.length && work < METHOD_WORK; i += Code.STAGE_WIDTH) {
          part.stage(list[i], list[i + 1], list[i + 2], list[i + 3], list[i + 4], list[i + 5]);
          work += 1 + list[i + 4];
        }
        boolean more = i < list.length;
        part.end(slot -> more);
      }
    }
    entry.visitLabel(done);
    end(entry);
  }

  /** The order of the operations is that of {@link Interpreter#repeat}. */
  private void writeRepeat(Recurrence loop) {
    MethodVisitor m = type.method(ACC_PUBLIC, "repeat", "([D[DI)I");
    Label top = new Label();
    Label done = new Label();
    m.visitInsn(ICONST_0);
    m.visitVarInsn(ISTORE, ROW);
    m.visitLabel(top);
    m.visitVarInsn(ILOAD, ROW);
    m.visitVarInsn(ILOAD, COUNT);
    m.visitJumpInsn(IF_ICMPGE, done);
    int column = 0;
    for (int slot : loop.read()) {
      slot(m, slot);
      cell(m, column++);
      copy(m);
    }
    m.visitVarInsn(ALOAD, 0);
    m.visitVarInsn(ALOAD, 1);
    m.visitMethodInsn(INVOKEVIRTUAL, type.name(), "values", ON_ARRAY, false);
    for (int slot : loop.written()) {
      cell(m, column++);
      slot(m, slot);
      copy(m);
    }
    for (int slot : loop.margins()) {
      slot(m, slot);
      m.visitInsn(DALOAD);
      m.visitInsn(DCONST_0);
      m.visitInsn(DCMPL);
      m.visitJumpInsn(IFLT, done);
    }
    for (int j = 0; j < loop.from().size(); j++) {
      slot(m, loop.to().get(j));
      slot(m, loop.from().get(j));
      copy(m);
    }
    m.visitIincInsn(ROW, 1);
    m.visitJumpInsn(GOTO, top);
    m.visitLabel(done);
    m.visitVarInsn(ILOAD, ROW);
    m.visitInsn(IRETURN);
    m.visitMaxs(0, 0);
  }

  private static void slot(MethodVisitor m, int slot) {
    m.visitVarInsn(ALOAD, 1);
    m.visitLdcInsn(slot);
  }

  private static void cell(MethodVisitor m, int column) {
    m.visitVarInsn(ALOAD, TABLE);
    m.visitVarInsn(ILOAD, ROW);
    m.visitLdcInsn(column * Recurrence.ROWS);
    m.visitInsn(IADD);
  }

  /** From the place on top of the stack to the one below. */
  private static void copy(MethodVisitor m) {
    m.visitInsn(DALOAD);
    m.visitInsn(DASTORE);
  }

  private static void end(MethodVisitor method) {
    method.visitInsn(RETURN);
    method.visitMaxs(0, 0);
  }

  /** One static method, which an entry calls. */
  private final class Part {
    private final MethodVisitor m;

    /** The local variable that holds each slot which this method has written. */
    private final Map<Integer, Integer> locals = new TreeMap<>();

    private int nextLocal = 1;

    Part(MethodVisitor entry) {
      String name = "part" + methods++;
      entry.visitVarInsn(ALOAD, 1);
      entry.visitMethodInsn(INVOKESTATIC, type.name(), name, ON_ARRAY, false);
      m = type.method(ACC_STATIC, name, ON_ARRAY);
    }

    void value(int operation, int result, int a, int b) {
      switch (operation) {
        case Code.ADD, Code.SUBTRACT, Code.MULTIPLY -> binary(operation, a, b);
        case Code.DIVIDE -> {
          load(a);
          load(b);
          m.visitInsn(DDIV);
        }
        case Code.NEGATE -> {
          load(a);
          m.visitInsn(DNEG);
        }
        case Code.SINE_AND_COSINE -> {
          load(a);
          call(Circular.class, "cosine", "(D)D");
          keep(b);
          load(a);
          call(Circular.class, "sine", "(D)D");
        }
        case Code.INTERVAL, Code.ENTRY -> {
          load(a);
          address(b);
          call(NumberArray.class, operation == Code.INTERVAL ? "interval" : "entry", "(D[DI)D");
        }
        default -> function(Code.function(operation), a, b);
      }
      keep(result);
    }

    private void function(Op op, int a, int b) {
      if (IN_MATH.contains(op)) {
        load(a);
        if (!op.isUnary()) {
          load(b);
        }
        call(Math.class, op.name().toLowerCase(Locale.ROOT), op.isUnary() ? "(D)D" : "(DD)D");
        return;
      }
      String owner = Type.getInternalName(Op.class);
      m.visitFieldInsn(GETSTATIC, owner, op.name(), Type.getDescriptor(Op.class));
      load(a);
      load(b);
      m.visitMethodInsn(INVOKEVIRTUAL, owner, "apply", "(DD)D", false);
    }

    private void call(Class<?> owner, String name, String descriptor) {
      m.visitMethodInsn(INVOKESTATIC, Type.getInternalName(owner), name, descriptor, false);
    }

    /** The order of the operations is that of {@link Interpreter}. */
    void stage(int kind, int result, int a, int b, int count, int scale) {
      if (kind != Code.CONVOLVE && kind != Code.SQUARE) {
        binary(kind, a, b);
        keep(result);
        return;
      }
      int half = count / 2;
      if (count % 2 == 1) {
        binary(Code.MULTIPLY, a + half, b - half);
      }
      sum(a + half - 1, b - half + 1, half, -1);
      if (kind == Code.SQUARE) {
        m.visitInsn(DUP2);
        m.visitVarInsn(DSTORE, nextLocal);
      }
      if (count % 2 == 1) {
        m.visitInsn(DADD);
      }
      if (kind == Code.SQUARE) {
        m.visitVarInsn(DLOAD, nextLocal);
      } else {
        sum(a + count - half, b - count + half, half, 1);
      }
      m.visitInsn(DADD);
      if (scale != Code.ONE) {
        load(scale);
        m.visitInsn(DMUL);
      }
      keep(result);
    }

    /** Stores the scratch slots that a later method needs. */
    void end(IntPredicate needed) {
      for (int slot : locals.keySet()) {
        if (slot >= code.firstScratch() && needed.test(slot)) {
          store(slot);
        }
      }
      KernelGenerator.end(m);
    }

    private void sum(int a, int b, int count, int direction) {
      for (int j = 0; j < count; j++) {
        binary(Code.MULTIPLY, a + j * direction, b - j * direction);
        if (j > 0) {
          m.visitInsn(DADD);
        }
      }
    }

    private void binary(int kind, int a, int b) {
      load(a);
      if (kind != Code.MULTIPLY || b != Code.ONE) {
        load(b);
        m.visitInsn(kind == Code.ADD ? DADD : kind == Code.SUBTRACT ? DSUB : DMUL);
      }
    }

    private void load(int slot) {
      Integer local = locals.get(slot);
      if (local != null) {
        m.visitVarInsn(DLOAD, local);
      } else {
        address(slot);
        m.visitInsn(DALOAD);
      }
    }

    private void keep(int slot) {
      locals.put(slot, nextLocal);
      m.visitVarInsn(DSTORE, nextLocal);
      nextLocal += 2;
      if (slot < code.firstScratch()) {
        store(slot);
      }
    }

    private void store(int slot) {
      address(slot);
      load(slot);
      m.visitInsn(DASTORE);
    }

    private void address(int slot) {
      m.visitVarInsn(ALOAD, 0);
      push(slot);
    }

    private void push(int value) {
      if (value <= Short.MAX_VALUE) {
        m.visitIntInsn(SIPUSH, value);
      } else {
        m.visitLdcInsn(value);
      }
    }
  }
}
