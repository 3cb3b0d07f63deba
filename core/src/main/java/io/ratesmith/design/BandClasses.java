package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.BandLabels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The intervals between rising cuts. Each includes its lower end. */
record BandClasses(Expression variable, double[] cuts, List<String> labels) implements FactorTerm.Classes {
    static final String KIND = "band";

    static Term prepare(Arguments arguments, Summaries data) {
        Expression variable = arguments.next("a column");
        DoubleStream.Builder given = DoubleStream.builder();
        do {
            Arrays.stream(arguments.numbersOf(arguments.next("the cuts, as in band(age, 25, 60)")))
                    .forEach(given);
        } while (arguments.hasNext());
        double[] cuts = given.build().toArray();
        if (!rises(cuts)) {
            throw arguments.fault("the cuts do not rise", "Give each cut once, from low to high");
        }
        BandClasses classes = of(variable, cuts);
        return FactorTerm.of(classes, classes.volumes(data.portfolio()), data, arguments);
    }

    @Override
    public double[] volumes(Summaries data) {
        return data.bandVolumes(variable, cuts);
    }

    static Term load(Node saved) {
        double[] cuts = saved.get("cuts").asNumbers();
        if (!rises(cuts)) {
            throw new InputException(
                    Reason.DAMAGED_FILE, saved.get("cuts").location(), "the cuts do not rise", "Restore the file");
        }
        return FactorTerm.load(of(Expression.parse(saved.get("variable").asText()), cuts), saved);
    }

    private static boolean rises(double[] cuts) {
        return cuts.length > 0 && IntStream.range(1, cuts.length).allMatch(i -> cuts[i] > cuts[i - 1]);
    }

    private static BandClasses of(Expression variable, double[] cuts) {
        return new BandClasses(variable, cuts, BandLabels.of(cuts));
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Input input(int base) {
        return Input.Numeric.of(variable);
    }

    @Override
    public int classOf(double input) {
        return bandOf(cuts, input);
    }

    static int bandOf(double[] cuts, double input) {
        int at = Arrays.binarySearch(cuts, input);
        return at >= 0 ? at + 1 : -at - 1;
    }

    @Override
    public double member(int index) {
        return index == 0 ? Math.nextDown(cuts[0]) : cuts[index - 1];
    }

    @Override
    public Node save() {
        return Node.builder().put("cuts", cuts).build();
    }
}
