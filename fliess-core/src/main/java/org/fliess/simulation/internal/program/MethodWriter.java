package org.fliess.simulation.internal.program;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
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
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.fliess.model.internal.tape.NumberArray;
import org.fliess.model.internal.tape.Op;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes instructions into one static method. Each result stays in a local variable, and a scratch
 * slot is not stored. A method that is a loop stores all, since a later round may need any.
 *
 * <p>A slot is given as a long. Its upper half is how far it moves on in each round.
 */
final class MethodWriter {
  /** The arguments are the array, and for a loop its first round and the one after its last. */
  static final String PLAIN = "([D)V";

  static final String LOOP = "([DII)V";
  private static final int ROUND = 1;
  private static final int UNTIL = 2;

  /** The functions that {@link Op#apply} leaves to the method of the same name in {@link Math}. */
  private static final Set<Op> IN_MATH =
      EnumSet.of(Op.ABS, Op.MIN, Op.MAX, Op.SQRT, Op.EXP, Op.LOG, Op.TANH, Op.FLOOR, Op.CEIL);

  private final MethodVisitor m;
  private final boolean loops;
  private final int firstScratch;
  private final Label top = new Label();
  private final Label done = new Label();

  /** The local variable that holds each slot which this method has written. */
  private final Map<Long, Integer> locals = new TreeMap<>();

  private int nextLocal = UNTIL + 1;

  MethodWriter(MethodVisitor m, boolean loops, int firstScratch) {
    this.m = m;
    this.loops = loops;
    this.firstScratch = firstScratch;
    if (loops) {
      m.visitLabel(top);
      m.visitVarInsn(ILOAD, ROUND);
      m.visitVarInsn(ILOAD, UNTIL);
      m.visitJumpInsn(IF_ICMPGE, done);
    }
  }

  void value(int operation, long result, long a, long b) {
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

  private void function(Op op, long a, long b) {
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
  void stage(int kind, long result, long a, long b, int count, long scale) {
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
  void end(LongPredicate needed) {
    for (long slot : locals.keySet()) {
      if (!loops && slot >= firstScratch && needed.test(slot)) {
        store(slot);
      }
    }
    if (loops) {
      m.visitIincInsn(ROUND, 1);
      m.visitJumpInsn(GOTO, top);
      m.visitLabel(done);
    }
    m.visitInsn(RETURN);
    m.visitMaxs(0, 0);
  }

  private void sum(long a, long b, int count, long direction) {
    for (int j = 0; j < count; j++) {
      binary(Code.MULTIPLY, a + j * direction, b - j * direction);
      if (j > 0) {
        m.visitInsn(DADD);
      }
    }
  }

  private void binary(int kind, long a, long b) {
    load(a);
    if (kind != Code.MULTIPLY || b != Code.ONE) {
      load(b);
      m.visitInsn(kind == Code.ADD ? DADD : kind == Code.SUBTRACT ? DSUB : DMUL);
    }
  }

  private void load(long slot) {
    Integer local = locals.get(slot);
    if (local != null) {
      m.visitVarInsn(DLOAD, local);
    } else {
      address(slot);
      m.visitInsn(DALOAD);
    }
  }

  private void keep(long slot) {
    locals.put(slot, nextLocal);
    m.visitVarInsn(DSTORE, nextLocal);
    nextLocal += 2;
    if (loops || slot < firstScratch) {
      store(slot);
    }
  }

  private void store(long slot) {
    address(slot);
    load(slot);
    m.visitInsn(DASTORE);
  }

  private void address(long slot) {
    m.visitVarInsn(ALOAD, 0);
    push((int) slot);
    if (slot >> Integer.SIZE != 0) {
      m.visitVarInsn(ILOAD, ROUND);
      push((int) (slot >> Integer.SIZE));
      m.visitInsn(IMUL);
      m.visitInsn(IADD);
    }
  }

  private void push(int value) {
    if (value == (short) value) {
      m.visitIntInsn(SIPUSH, value);
    } else {
      m.visitLdcInsn(value);
    }
  }
}
