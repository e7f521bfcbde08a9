package org.fliess.control.internal.track;

/**
 * One step of a trajectory, linearised. With small changes δz and δu at its start, the errors that
 * it is charged for are {@code errors + C δz + D δu}, and it ends at {@code end + A δz + B δu}.
 */
@SuppressWarnings("ArrayRecordComponent") // never changed or compared
record LinearStep(
    double[] end, double[] errors, double[][] a, double[][] b, double[][] c, double[][] d) {}
