package org.fliess.simulation.internal.program;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DCMPL;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.fliess.internal.HiddenClass;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/**
 * Writes a {@link Code} as bytecode, with one method for each stage or part of one. That of a small
 * program is straight, and that of a large one has a loop for each {@link Repeat}.
 */
public final class KernelGenerator {
  /** The products in a method, which keeps it under the 8,000 bytes that HotSpot compiles. */
  private static final int METHOD_WORK = 220;

  /** The same among the values, where a function counts for more, so that it is inlined. */
  private static final int METHOD_VALUES = 300;

  private static final int CALL_WORK = 3;

  /** The local variables of {@link StepKernel#repeat}. */
  private static final int TABLE = 2;

  private static final int COUNT = 3;
  private static final int ROW = 4;

  /**
   * The round of a loop that is several methods, in {@link StepKernel#values} and in the stages.
   */
  private static final int ROUND = 4;

  private final HiddenClass<StepKernel> type =
      new HiddenClass<>(MethodHandles.lookup(), StepKernel.class);
  private final Code code;
  private int methods;

  private final boolean withLoops;

  /** The work that may still be written. */
  private long room = KernelChoice.MOST_WORK;

  private KernelGenerator(Code code, boolean withLoops) {
    this.code = code;
    this.withLoops = withLoops;
  }

  /** Null if it would be too long, even with loops. */
  public static @Nullable StepKernel generate(Code code, boolean withLoops) {
    KernelGenerator generator = new KernelGenerator(code, withLoops);
    generator.writeValues();
    generator.writeStages();
    if (code.recurrence() != null) {
      generator.writeRepeat(code.recurrence());
    }
    return generator.room < 0 ? null : generator.type.instantiate();
  }

  private void writeValues() {
    MethodVisitor entry = type.method(ACC_PUBLIC, "values", MethodWriter.PLAIN);
    write(entry, code.values(), Code.VALUE_WIDTH);
    end(entry);
  }

  /** Writes the methods for a list of instructions, and has an entry call them. */
  private void write(MethodVisitor entry, int[] list, int width) {
    List<Repeat> repeats = withLoops ? Repeat.in(list, width) : Repeat.none(list);
    room -= withLoops ? Repeat.work(repeats, list, width) : 0;
    if (room < 0) {
      return;
    }
    Map<Long, Integer> lastUse = new HashMap<>();
    for (int i = 0; code.recurrence() != null && i < list.length; i += width) {
      lastUse.put((long) list[i + 2], i);
      lastUse.put((long) list[i + 3], i);
    }
    for (Repeat repeat : repeats) {
      List<String> parts = new ArrayList<>();
      for (int i = repeat.from(); i < repeat.from() + repeat.length(); ) {
        parts.add("part" + methods++);
        boolean loops = repeat.times() > 1;
        MethodVisitor m =
            type.method(
                ACC_STATIC,
                parts.get(parts.size() - 1),
                loops ? MethodWriter.LOOP : MethodWriter.PLAIN);
        MethodWriter part = new MethodWriter(m, loops, code.firstScratch());
        int next = fill(part, list, width, i, repeat);
        part.end(
            slot ->
                next < list.length
                    && lastUse.getOrDefault(slot, width == Code.STAGE_WIDTH ? next : -1) >= next);
        i = next;
      }
      call(entry, parts, repeat.times());
    }
  }

  /** Writes instructions from one on until the method is full, and tells where the next begins. */
  private static int fill(MethodWriter part, int[] list, int width, int from, Repeat repeat) {
    boolean values = width == Code.VALUE_WIDTH;
    // Slots that move take twice the bytes.
    int left = (values ? METHOD_VALUES : METHOD_WORK) / (repeat.times() > 1 ? 2 : 1);
    IntToLongFunction slot =
        at ->
            repeat.times() == 1
                ? list[at]
                : list[at] + ((long) (list[at + repeat.length()] - list[at]) << Integer.SIZE);
    int i = from;
    for (; i < repeat.from() + repeat.length() && left > 0; i += width) {
      long result = slot.applyAsLong(i + 1);
      long a = slot.applyAsLong(i + 2);
      long b = slot.applyAsLong(i + 3);
      if (values) {
        part.value(list[i], result, a, b);
        left -= list[i] <= Code.NEGATE ? 1 : CALL_WORK;
      } else {
        part.stage(list[i], result, a, b, list[i + 4], slot.applyAsLong(i + 5));
        left -= 1 + list[i + 4];
      }
    }
    return i;
  }

  /** A loop that is several methods has them take turns, a round at a time. */
  private void call(MethodVisitor entry, List<String> parts, int times) {
    int rounds = parts.size() == 1 ? times : 1;
    Label top = new Label();
    if (times > 1) {
      entry.visitInsn(ICONST_0);
      entry.visitVarInsn(ISTORE, ROUND);
      entry.visitLabel(top);
    }
    for (String name : parts) {
      entry.visitVarInsn(ALOAD, 1);
      if (times > 1) {
        entry.visitVarInsn(ILOAD, ROUND);
        entry.visitVarInsn(ILOAD, ROUND);
        entry.visitLdcInsn(rounds);
        entry.visitInsn(IADD);
      }
      entry.visitMethodInsn(
          INVOKESTATIC,
          type.name(),
          name,
          times > 1 ? MethodWriter.LOOP : MethodWriter.PLAIN,
          false);
    }
    if (rounds < times) {
      entry.visitIincInsn(ROUND, 1);
      entry.visitVarInsn(ILOAD, ROUND);
      entry.visitLdcInsn(times);
      entry.visitJumpInsn(IF_ICMPLT, top);
    }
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
      write(entry, room < 0 ? new int[0] : code.stage(k), Code.STAGE_WIDTH);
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
    m.visitMethodInsn(INVOKEVIRTUAL, type.name(), "values", MethodWriter.PLAIN, false);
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
}
