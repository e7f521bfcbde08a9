package org.fliess.evaluation.internal;

import org.fliess.evaluation.Options;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.evaluation.internal.value.ResponseData;
import org.fliess.evaluation.internal.value.Settings;
import org.fliess.evaluation.internal.value.SignalData;
import org.fliess.internal.Facade;

/** Opens and makes the public values of this package without copying their arrays. */
public final class Facades {
  public static final Facade<Signal, SignalData> SIGNAL = new Facade<>(Signal.class);
  public static final Facade<Options, Settings> OPTIONS = new Facade<>(Options.class);
  public static final Facade<Response, ResponseData> RESPONSE = new Facade<>(Response.class);

  private Facades() {}
}
