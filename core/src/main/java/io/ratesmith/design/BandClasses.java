package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.BandLabels;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The intervals between rising cuts. Each includes its lower end.
 *
 * @param takesMissing whether a missing number is a level. If the fit has seen one, that is the last label
 */
record BandClasses(Expression variable, double[] cuts, List<String> labels, boolean takesMissing)
        implements FactorTerm.Classes {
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
        boolean takesMissing = MissingLevel.isWanted(arguments);
        boolean isSeen =
                takesMissing && MissingLevel.volume(variable, data.portfolio()).isPresent();
        BandClasses classes = of(variable, cuts, takesMissing, isSeen);
        return FactorTerm.of(classes, classes.volumes(data.portfolio()), data, arguments);
    }

    @Override
    public double[] volumes(Summaries data) {
        double[] volumes = Arrays.copyOf(data.bandVolumes(variable, cuts), labels.size());
        if (hasMissingLevel()) {
            volumes[cuts.length + 1] = MissingLevel.volume(variable, data).orElse(0);
        }
        return volumes;
    }

    private boolean hasMissingLevel() {
        return labels.size() > cuts.length + 1;
    }

    static Term load(Node saved) {
        double[] cuts = saved.get("cuts").asNumbers();
        if (!rises(cuts)) {
            throw new InputException(
                    Reason.DAMAGED_FILE, saved.get("cuts").location(), "the cuts do not rise", "Restore the file");
        }
        Optional<Boolean> isSeen = saved.find("missing_seen").map(Node::asFlag);
        Expression variable = Expression.parse(saved.get("variable").asText());
        return FactorTerm.load(of(variable, cuts, isSeen.isPresent(), isSeen.orElse(false)), saved);
    }

    private static boolean rises(double[] cuts) {
        return cuts.length > 0 && IntStream.range(1, cuts.length).allMatch(i -> cuts[i] > cuts[i - 1]);
    }

    private static BandClasses of(Expression variable, double[] cuts, boolean takesMissing, boolean isSeen) {
        List<String> labels = new ArrayList<>(BandLabels.of(cuts));
        if (isSeen) {
            labels.add(Column.MISSING_LEVEL);
        }
        return new BandClasses(variable, cuts, List.copyOf(labels), takesMissing);
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Input input(int base) {
        return takesMissing
                ? new Input.Numeric(variable, Range.ALL, Optional.of(new MissingLevel(hasMissingLevel(), member(base))))
                : Input.Numeric.of(variable);
    }

    @Override
    public int classOf(double input) {
        return Double.isNaN(input) && hasMissingLevel() ? cuts.length + 1 : bandOf(cuts, input);
    }

    static int bandOf(double[] cuts, double input) {
        int at = Arrays.binarySearch(cuts, input);
        return at >= 0 ? at + 1 : -at - 1;
    }

    @Override
    public double member(int index) {
        if (index > cuts.length) {
            return Double.NaN;
        }
        return index == 0 ? Math.nextDown(cuts[0]) : cuts[index - 1];
    }

    @Override
    public Node save() {
        Node.Builder saved = Node.builder().put("cuts", cuts);
        if (takesMissing) {
            saved.put("missing_seen", hasMissingLevel());
        }
        return saved.build();
    }
}
