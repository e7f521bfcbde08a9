import java.nio.file.Path;
import org.fliess.algebra.Series;
import org.fliess.evaluation.Plan;
import org.fliess.evaluation.Response;
import org.fliess.evaluation.Signal;
import org.fliess.io.ModelFile;

/** The reactor's series under the zero-dynamics attack. The argument is the model file. */
public final class Reactor {
  public static void main(String[] args) {
    Series c = ModelFile.read(Path.of(args[0])).series(9);
    Plan plan = Plan.of(c);

    Response y = plan.evaluate(Signal.of(0, 1, 500, t -> -(1 + Math.exp(-2 * t)) / 2));
    System.out.println("y(1) = " + y.value(0, y.samples() - 1));
  }
}
