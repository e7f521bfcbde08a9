package org.fliess.evaluation.internal.generated;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import org.fliess.evaluation.internal.program.ChenProgram;
import org.fliess.evaluation.internal.program.ChenStep;
import org.fliess.evaluation.internal.program.RowProgram;
import org.fliess.evaluation.internal.program.RowProgram.Absolute;
import org.fliess.evaluation.internal.program.RowProgram.Operation;
import org.fliess.evaluation.internal.program.RowProgram.Products;
import org.fliess.evaluation.internal.program.RowProgram.Total;
import org.fliess.internal.HiddenClass;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * One step and its outputs as straight-line arithmetic on doubles, with the bits of the scalar
 * kernel at width 1. It needs no Vector API. Every index is a constant, so the base must be 0.
 */
final class GeneratedStep implements BlockCode {
  /** One generated method. */
  interface Part {
    void run(double[] rows, double[] state);
  }

  private final Part[] steps;
  private final Part[] polynomial;
  private final int size;

  GeneratedStep(ChenStep step) {
    size = step.rows + 2;
    steps =
        new Writer(step)
            .integrate(step.steps)
            .combine(step.mixing)
            .integrate(step.mixSteps)
            .finish();
    polynomial = new Writer(step).combine(step.outputs).finish();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void take(double[] rows, int base, double[] state, boolean outputs) {
    for (Part part : steps) {
      part.run(rows, state);
    }
    for (int i = 0; outputs && i < polynomial.length; i++) {
      polynomial[i].run(rows, state);
    }
  }

  private static final class Writer {
    /** The terms in a method, well within the 8,000 bytes that HotSpot compiles. */
    private static final int FULL = 200;

    // The locals. Two doubles pass from one method to the next in the cells after the rows.
    private static final int ROWS = 1;
    private static final int STATE = 2;
    private static final int FIRST = 3;
    private static final int SECOND = 5;

    private final ChenStep step;
    private final List<Part> parts = new ArrayList<>();
    private HiddenClass<Part> generated;
    private MethodVisitor code;
    private int terms;

    Writer(ChenStep step) {
      this.step = step;
      open();
    }

    /** E ← E + d H(s, 1) and H(a s, m) = E + (d / (m + 1)) H(s, m + 1), with the old E in FIRST. */
    Writer integrate(ChenProgram program) {
      int[] ops = program.code;
      for (int op = 0; op < ops.length; op = ChenProgram.next(ops, op)) {
        int input = ops[op + ChenProgram.INPUT];
        load(STATE, ops[op + ChenProgram.STATE]);
        code.visitVarInsn(Opcodes.DSTORE, FIRST);
        load(ROWS, input);
        addProduct(FIRST, ops[op + ChenProgram.SOURCE], SECOND);
        store(STATE, ops[op + ChenProgram.STATE], SECOND);
        store(ROWS, ops[op + ChenProgram.KEPT], SECOND);
        for (int m = 1, at = op + ChenProgram.PARTIALS; m <= ops[op + ChenProgram.HEIGHT]; m++) {
          code.visitLdcInsn(ChenProgram.reciprocal(m + 1));
          load(ROWS, input);
          code.visitInsn(Opcodes.DMUL);
          addProduct(FIRST, ops[at++], SECOND);
          store(ROWS, ops[at++], SECOND);
        }
      }
      return this;
    }

    Writer combine(RowProgram program) {
      for (Operation operation : program.operations) {
        operation.totals().forEach(this::sum);
        if (operation instanceof Products products) {
          int[] triples = products.triples();
          for (int k = 0; k < triples.length; k += 3) {
            load(ROWS, triples[k + 1]);
            load(ROWS, triples[k + 2]);
            code.visitInsn(Opcodes.DMUL);
            set(FIRST);
            store(ROWS, triples[k], FIRST);
          }
        } else if (operation instanceof Absolute absolute) {
          for (int row = absolute.first(); row < absolute.first() + absolute.count(); row++) {
            load(ROWS, row);
            code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", "abs", "(D)D", false);
            set(FIRST);
            store(ROWS, row, FIRST);
          }
        }
      }
      return this;
    }

    /** As in the kernel, the terms alternate between two sums, and products go to the second. */
    private void sum(Total total) {
      code.visitLdcInsn(total.constant());
      code.visitVarInsn(Opcodes.DSTORE, FIRST);
      code.visitInsn(Opcodes.DCONST_0);
      code.visitVarInsn(Opcodes.DSTORE, SECOND);
      for (int k = 0; k < total.rows().length; k++) {
        int local = k % 2 == 0 ? FIRST : SECOND;
        code.visitLdcInsn(total.factors()[k]);
        addProduct(local, total.rows()[k], local);
      }
      for (int k = 0; k < total.pairs().length; k += 2) {
        load(ROWS, total.pairs()[k]);
        addProduct(SECOND, total.pairs()[k + 1], SECOND);
      }
      code.visitVarInsn(Opcodes.DLOAD, FIRST);
      code.visitVarInsn(Opcodes.DLOAD, SECOND);
      code.visitInsn(Opcodes.DADD);
      set(FIRST);
      store(ROWS, total.target(), FIRST);
    }

    Part[] finish() {
      close();
      return parts.toArray(Part[]::new);
    }

    /** Sets one local to another plus the number on the stack times a row. */
    private void addProduct(int addend, int row, int target) {
      load(ROWS, row);
      code.visitInsn(Opcodes.DMUL);
      code.visitVarInsn(Opcodes.DLOAD, addend);
      code.visitInsn(Opcodes.DADD);
      set(target);
    }

    /** Takes the last number off the stack, and so can end the method. */
    private void set(int local) {
      code.visitVarInsn(Opcodes.DSTORE, local);
      if (++terms == FULL) {
        close();
        open();
      }
    }

    private void open() {
      generated = new HiddenClass<>(MethodHandles.lookup(), Part.class);
      code = generated.method(Opcodes.ACC_PUBLIC, "run", "([D[D)V");
      terms = 0;
      // Reading the last places first leaves the JIT no other bounds to check.
      load(STATE, step.states - 1);
      code.visitInsn(Opcodes.POP2);
      load(ROWS, step.rows + 1);
      code.visitVarInsn(Opcodes.DSTORE, SECOND);
      load(ROWS, step.rows);
      code.visitVarInsn(Opcodes.DSTORE, FIRST);
    }

    private void close() {
      store(ROWS, step.rows, FIRST);
      store(ROWS, step.rows + 1, SECOND);
      code.visitInsn(Opcodes.RETURN);
      code.visitMaxs(0, 0);
      parts.add(generated.instantiate());
    }

    private void load(int array, int index) {
      code.visitVarInsn(Opcodes.ALOAD, array);
      code.visitLdcInsn(index);
      code.visitInsn(Opcodes.DALOAD);
    }

    private void store(int array, int index, int local) {
      code.visitVarInsn(Opcodes.ALOAD, array);
      code.visitLdcInsn(index);
      code.visitVarInsn(Opcodes.DLOAD, local);
      code.visitInsn(Opcodes.DASTORE);
    }
  }
}
